import type { ByteSource } from '../base/byte-stream.js';

/** Wraps a source so that its start can be looked at before it is read. */
export class PeekableSource implements ByteSource {
  /** This many bytes have been read. */
  position = 0;
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly source: ByteSource) {}

  /** Gives the next `length` bytes, or all there are. The next read gives at least these. */
  async peek(length: number): Promise<Buffer> {
    while (this.held.length < length) {
      // The next read may overwrite the chunk that is held.
      this.held = Buffer.from(this.held);
      const chunk = await this.source.read();
      if (chunk === undefined) break;
      this.held = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    }
    return this.held.subarray(0, length);
  }

  async read(): Promise<Buffer | undefined> {
    let chunk: Buffer | undefined = this.held;
    if (chunk.length > 0) this.held = chunk.subarray(0, 0);
    else chunk = await this.source.read();
    this.position += chunk?.length ?? 0;
    return chunk;
  }

  /** Gives the last `length` bytes of `chunk`, which was just read, again at the next read. */
  unread(chunk: Buffer, length: number): void {
    this.held = chunk.subarray(chunk.length - length);
    this.position -= length;
  }

  async close(): Promise<void> {
    this.held = this.held.subarray(0, 0);
    await this.source.close();
  }
}
