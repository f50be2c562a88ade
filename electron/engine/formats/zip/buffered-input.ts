import type { Input } from '../../io/input.js';

/** A record with the longest name, extra fields and comment fits in this. */
export const LARGEST_READ = 256 * 1024;

/** Reads an input at positions, and serves neighbouring reads from one call to the system. */
export class BufferedInput {
  /** `hold` says where in this the wanted bytes are. */
  readonly buffer = Buffer.allocUnsafeSlow(LARGEST_READ);
  private start = 0;
  private end = 0;

  /** It reads at least `leastBytes` at a time. */
  constructor(
    private readonly input: Input,
    private readonly leastBytes: number,
  ) {}

  /** The bytes are fewer only at the end of the input, and are good until the next call. */
  at(position: number, length: number): Buffer {
    this.hold(position, length);
    const from = position - this.start;
    return this.buffer.subarray(from, Math.min(from + length, this.end - this.start));
  }

  /**
   * Gives the place of the bytes in `buffer`, or undefined if the input ends sooner. A listing
   * would spend much of its time on the views that `at` makes.
   */
  hold(position: number, length: number): number | undefined {
    if (position < this.start || position + length > this.end) {
      const into = this.buffer.subarray(0, Math.max(length, this.leastBytes));
      // A read that fails has overwritten the buffer all the same.
      this.start = this.end = position;
      if (position >= 0 && position < this.input.size)
        this.end += this.input.readAt(into, position);
    }
    return position + length <= this.end ? position - this.start : undefined;
  }
}
