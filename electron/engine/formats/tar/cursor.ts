import type { ByteSource } from '../../base/byte-stream.js';

const NOTHING: Buffer = Buffer.alloc(0);

/**
 * Keeps a position in a stream of chunks. `take` and `skipNow` are synchronous and cover nearly
 * every call; their asynchronous twins cross into the next chunk.
 */
export class Cursor {
  private chunk = NOTHING;
  private at = 0;

  constructor(
    private readonly source: ByteSource,
    public position: number,
  ) {}

  /** Gives the next `length` bytes, borrowed, if they can be had without waiting. */
  take(length: number): Buffer | undefined {
    if (length > 0 && this.at === this.chunk.length) this.hold(this.source.readNow?.());
    if (length > this.chunk.length - this.at) return undefined;
    this.position += length;
    return this.chunk.subarray(this.at, (this.at += length));
  }

  /** Gives the next `length` bytes, borrowed. There are fewer only at the end of the stream. */
  async gather(length: number): Promise<Buffer> {
    if (length > 0 && this.at === this.chunk.length) this.hold(await this.source.read());
    const whole = this.take(length);
    if (whole !== undefined) return whole;

    const gathered = Buffer.allocUnsafe(length);
    let filled = 0;
    while (filled < length) {
      const piece = await this.piece(length - filled);
      if (piece === undefined) break;
      filled += piece.copy(gathered, filled);
    }
    return gathered.subarray(0, filled);
  }

  /**
   * Gives the next `length` bytes, borrowed, without moving on. There are fewer only at the end of
   * the stream.
   */
  async peek(length: number): Promise<Buffer> {
    if (length <= this.chunk.length - this.at)
      return this.chunk.subarray(this.at, this.at + length);
    const bytes = await this.gather(length);
    this.unread(bytes);
    return bytes;
  }

  /** Gives from one to `most` bytes, borrowed, or undefined at the end of the stream. */
  async piece(most: number): Promise<Buffer | undefined> {
    if (this.at === this.chunk.length) this.hold(await this.source.read());
    const length = Math.min(most, this.chunk.length - this.at);
    return length === 0 ? undefined : this.take(length);
  }

  /** Moves towards `position` within the chunk, or by seeking. Says whether it got there. */
  skipNow(position: number): boolean {
    const inChunk = Math.min(position - this.position, this.chunk.length - this.at);
    this.at += inChunk;
    this.position += inChunk;
    if (this.position < position)
      this.position += this.source.skip?.(position - this.position) ?? 0;
    return this.position === position;
  }

  /** Moves to `position`. Says whether the stream was long enough. */
  async skip(position: number): Promise<boolean> {
    while (!this.skipNow(position)) {
      if ((await this.piece(position - this.position)) === undefined) return false;
    }
    return true;
  }

  /** Steps back over `bytes`, which must be the last ones read. */
  unread(bytes: Buffer): void {
    this.hold(Buffer.concat([bytes, this.chunk.subarray(this.at)]));
    this.position -= bytes.length;
  }

  private hold(chunk: Buffer | undefined): void {
    this.chunk = chunk ?? NOTHING;
    this.at = 0;
  }
}
