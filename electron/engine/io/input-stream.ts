import type { ByteSource } from '../base/byte-stream.js';
import type { FilePlace } from '../base/data-reader.js';
import type { Input } from './input.js';

const SMALLEST_READ = 4 * 1024;
const LARGEST_READ = 256 * 1024;
const LARGER_READS = [8 * 1024, 16 * 1024, 64 * 1024, LARGEST_READ];

/**
 * Reads an input from some position on. Reads shrink after a long skip and grow while reading goes
 * on, so a listing copies little more than the headers, and an extraction makes few calls.
 */
export class InputStream implements ByteSource {
  private readonly buffer = Buffer.allocUnsafeSlow(LARGEST_READ);
  private readonly smallest = this.buffer.subarray(0, SMALLEST_READ);
  private readonly views: Buffer[] = [
    this.smallest,
    ...LARGER_READS.map((size) => this.buffer.subarray(0, size)),
  ];
  private next: Buffer = this.smallest;

  constructor(
    private readonly input: Input,
    public position = 0,
  ) {}

  async read(): Promise<Buffer | undefined> {
    return this.readNow();
  }

  readNow(): Buffer | undefined {
    const into = this.next;
    const count = this.input.readAt(into, this.position);
    this.position += count;
    this.next = this.views[this.views.indexOf(into) + 1] ?? into;
    if (count === into.length) return into;
    return count === 0 ? undefined : into.subarray(0, count);
  }

  skip(length: number): number {
    const skipped = Math.max(0, Math.min(length, this.input.size - this.position));
    this.position += skipped;
    if (skipped >= SMALLEST_READ) this.next = this.smallest;
    return skipped;
  }

  placeOf(offset: number, length: number): FilePlace | undefined {
    return this.input.placeOf(offset, length);
  }

  async close(): Promise<void> {
    this.position = this.input.size;
  }
}
