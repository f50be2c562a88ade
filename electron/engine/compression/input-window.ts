import type { AnyCompression } from '../../../shared/compression.js';
import type { ByteSource } from '../base/byte-stream.js';
import type { TarsierError } from '../base/error.js';
import { type Fault, faultError } from './faults.js';
import type { BytePattern } from './magic.js';

/**
 * Offers compressed input with lookahead, so that decoders need not care where chunks end. The
 * bytes it gives are good until the next call that may read.
 */
export class InputWindow {
  private unread: Buffer = Buffer.alloc(0);
  /** Holds `unread` when that spans chunks. Otherwise the source's own chunk does. */
  private joined = Buffer.alloc(0);
  private ended = false;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly source: ByteSource,
    readonly format: AnyCompression,
    /** The first unread byte lies at this offset. */
    public position: number,
  ) {}

  /** Gives every unread byte at hand. There are `atLeast` so many, unless the input ends first. */
  async peek(atLeast = 1): Promise<Buffer> {
    while (this.unread.length < atLeast && !this.ended) {
      this.makeRoom(0);
      const chunk = await this.nextChunk();
      if (chunk === undefined) this.ended = true;
      else if (this.unread.length === 0) this.unread = chunk;
      else this.append(chunk);
    }
    return this.unread;
  }

  /** Passes over bytes that were peeked at. */
  advance(length: number): void {
    this.unread = this.unread.subarray(length);
    this.position += length;
  }

  /** Gives exactly `length` bytes, which stay unread. */
  async need(length: number): Promise<Buffer> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw this.cutOff();
    return bytes.subarray(0, length);
  }

  async take(length: number): Promise<Buffer> {
    const bytes = await this.need(length);
    this.advance(length);
    return bytes;
  }

  /** Gives the next `length` bytes in pieces, and advances past each once it has been used. */
  async *pass(length: number): AsyncGenerator<Buffer, void> {
    for (let left = length; left > 0;) {
      const bytes = (await this.peek()).subarray(0, left);
      if (bytes.length === 0 && length === Infinity) return;
      if (bytes.length === 0) throw this.cutOff();
      yield bytes;
      this.advance(bytes.length);
      left -= bytes.length;
    }
  }

  /** Advances to the next match of a pattern that is `span` bytes long, or else to the end. */
  async find(pattern: BytePattern, span = 1): Promise<boolean> {
    for (;;) {
      const bytes = await this.peek(span);
      if (bytes.length === 0) return false;
      const places = bytes.length < span ? bytes.length : bytes.length - span + 1;
      let at = 0;
      while (at < places && !pattern(bytes, at)) at++;
      this.advance(at);
      if (at < places) return true;
    }
  }

  /** With `Infinity`, this skips to the end, as `pass` reads to it. */
  async skip(length: number): Promise<void> {
    const pieces = this.pass(length);
    while ((await pieces.next()).done !== true);
  }

  /** Makes the error for input that has ended too soon. */
  cutOff(): TarsierError {
    return this.fault('cut-off', this.position + this.unread.length);
  }

  fault(fault: Fault, offset = this.position, memoryLimit?: number): TarsierError {
    return faultError(this.format, fault, offset, memoryLimit);
  }

  /** A source that fails is treated as ended, so that what it gave is still decoded first. */
  throwIfFailed(): void {
    if (this.failure !== undefined) throw this.failure.error;
  }

  private async nextChunk(): Promise<Buffer | undefined> {
    try {
      return await this.source.read();
    } catch (error) {
      this.failure = { error };
      return undefined;
    }
  }

  private append(chunk: Buffer): void {
    this.makeRoom(chunk.length);
    const start = this.unread.byteOffset;
    const end = start + this.unread.length;
    this.joined.set(chunk, end);
    this.unread = this.joined.subarray(start, end + chunk.length);
  }

  /** Sees that the unread bytes lie in `joined`, with `room` after them. */
  private makeRoom(room: number): void {
    const { buffer, byteOffset, length } = this.unread;
    const fits = buffer === this.joined.buffer && byteOffset + length + room <= this.joined.length;
    if (length === 0 || fits) return;
    if (2 * (length + room) > this.joined.length) {
      this.joined = Buffer.allocUnsafeSlow(3 * (length + room));
    }
    this.joined.set(this.unread);
    this.unread = this.joined.subarray(0, length);
  }
}
