import type { ByteSink } from '../base/byte-stream.js';
import type { BlockEncoder } from './codec.js';
import { awaitedLater, sharedBuffer } from './lanes.js';

/** Input that is no longer than this, all told, is compressed sooner than a thread starts. */
const TINY_BYTES = 128 * 1024;

/** Cuts what is written into blocks, has several compressed at once, and keeps them in order. */
export class BlockSink implements ByteSink {
  private readonly pending: { readonly block: Buffer; readonly result: Promise<Uint8Array> }[] = [];
  private block: Buffer;
  private length = 0;
  private submitted = 0;
  private header: Uint8Array | undefined;

  constructor(
    private readonly sink: ByteSink,
    private readonly encoder: BlockEncoder,
  ) {
    this.header = encoder.header;
    this.block = this.newBlock();
  }

  async write(chunk: Uint8Array): Promise<void> {
    const { blockBytes, lanes } = this.encoder;
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + blockBytes - this.length);
      this.block.set(piece, this.length);
      this.length += piece.length;
      at += piece.length;
      if (this.length < blockBytes) return;
      this.submit(false);
      // One more block is pending than there are lanes, so that a lane never waits for the caller.
      const free = this.pending.length > lanes ? await this.writeOldest() : undefined;
      this.block = free ?? this.newBlock();
    }
  }

  async end(): Promise<void> {
    try {
      const isAll = this.submitted === 0;
      if (isAll || this.length > 0) this.submit(isAll && this.length <= TINY_BYTES);
      while (this.pending.length > 0) await this.writeOldest();
      await this.pass(this.encoder.trailer?.());
    } finally {
      await this.encoder.close?.();
    }
    await this.sink.end();
  }

  async abort(): Promise<void> {
    await this.encoder.close?.();
    await this.sink.abort();
  }

  /** Leaves room for the worst growth of any compression, which is bzip2's: 1% and 600 bytes. */
  private newBlock(): Buffer {
    return sharedBuffer(Math.ceil(this.encoder.blockBytes * 1.01) + 4096);
  }

  private submit(tiny: boolean): void {
    const result = awaitedLater(this.encoder.encode(this.block, this.length, tiny));
    this.pending.push({ block: this.block, result });
    this.submitted++;
    this.length = 0;
  }

  /** Writes the oldest pending result, and gives back the block that this frees. */
  private async writeOldest(): Promise<Buffer | undefined> {
    const oldest = this.pending.shift();
    await this.pass(this.header);
    this.header = undefined;
    await this.pass(await oldest?.result);
    return oldest?.block;
  }

  private async pass(bytes: Uint8Array | undefined): Promise<void> {
    if (bytes !== undefined && bytes.length > 0) await this.sink.write(bytes);
  }
}
