import { crc32 } from 'node:zlib';
import type { BlockResult, DecodeContext, StreamFact } from '../codec.js';
import type { InputWindow } from '../input-window.js';
import { type Lane, type Lanes, sharedBuffer } from '../lanes.js';
import type { BytePattern } from '../magic.js';
import { eachStream, skipDamage } from '../streams.js';
import * as container from './container.js';

const MiB = 1024 * 1024;
const SLICE_BYTES = MiB;
/** The longest LZMA2 chunk and the end of a block together take less than this. */
const CHUNK_ROOM = 65 * 1024;
/** The filters for machine code hold back less than this until they see what follows. */
const FILTER_ROOM = 256;
/** Output must be held until its turn. This is room for two blocks as `xz -T` writes them. */
const HELD_BYTES = 48 * MiB;
/** Less input than this is decoded sooner than a thread starts. */
const THREAD_WORTHY_BYTES = 512 * 1024;

/** Describes a part of a block that a lane is decoding. */
export interface Slice {
  readonly type: 'slice';
  readonly buffer: Buffer;
  readonly result: Promise<BlockResult>;
  /** The block starts at this offset. */
  readonly start: number;
  /** The lane has been given the block up to this offset. */
  readonly end: number;
  /** This many slices must be under way for blocks like this one to be decoded side by side. */
  readonly span: number;
}

/** Walks the container without decoding anything, and hands its blocks to lanes in slices. */
export class Dispatcher {
  /** The buffers of slices that have been read wait here for reuse. */
  readonly spare: Buffer[] = [];
  private isSmall = false;

  constructor(
    private readonly input: InputWindow,
    private readonly settings: DecodeContext,
    private readonly lanes: Lanes,
  ) {}

  async *run(): AsyncGenerator<Slice | StreamFact, void> {
    this.isSmall = (await this.input.peek(THREAD_WORTHY_BYTES)).length < THREAD_WORTHY_BYTES;
    yield* eachStream(this.input, this.settings, (state) => this.stream(state));
  }

  private async *stream(resume: Uint8Array | undefined): AsyncGenerator<Slice | StreamFact, void> {
    const { input, settings } = this;
    const check = resume?.[0] ?? (await container.readStreamHeader(input));
    const startsBlockOrStream: BytePattern = (bytes, at) =>
      container.isBlockHeader(bytes, at) || settings.startsStream(bytes, at);
    let recordsCrc = resume === undefined ? 0 : undefined;
    for (;;) {
      const start = input.position;
      try {
        if ((await input.need(1))[0] === container.INDEX_INDICATOR) {
          await container.readIndexAndFooter(input, check, recordsCrc);
          return;
        }
        yield { type: 'seek-point', input: start, state: Uint8Array.of(check) };
        const record = container.encodeRecord(yield* this.block(check));
        if (recordsCrc !== undefined) recordsCrc = crc32(record, recordsCrc);
      } catch (error) {
        const span = container.LARGEST_BLOCK_HEADER;
        yield await skipDamage(input, settings, { error, start }, startsBlockOrStream, span);
        if (settings.startsStream(await input.peek(), 0)) return;
        recordsCrc = undefined;
      }
    }
  }

  private async *block(check: number): AsyncGenerator<Slice, container.IndexRecord> {
    const { input } = this;
    const start = input.position;
    const header = await input.need(container.blockHeaderBytes((await input.need(1)).readUInt8()));
    if (!container.isBlockHeader(header, 0)) throw input.fault('corrupt');
    const size = Math.max(container.declaredSize(header) ?? Infinity, SLICE_BYTES);
    const abreast = Math.max(1, Math.min(Math.round(HELD_BYTES / size), this.lanes.count));
    const span = abreast > 1 ? Math.ceil(Math.min(abreast * size, HELD_BYTES) / SLICE_BYTES) : 0;
    const lane = this.isSmall ? this.lanes.local : this.lanes.idlest(abreast);
    const slicer = new Slicer(input, lane, this.spare, { start, span });

    let uncompressed = 0;
    try {
      slicer.add(container.streamHeader(check));
      await slicer.addInput(header.length);
      for (let chunk; (chunk = await container.peekChunk(input));) {
        uncompressed += chunk.uncompressed;
        await slicer.addInput(chunk.stored, chunk.uncompressed);
        while (slicer.isFull) yield slicer.cut();
      }
      const withEndMarker = input.position + 1 - start;
      const checkBytes = container.checkBytes(check);
      await slicer.addInput(1 + container.paddingFor(withEndMarker) + checkBytes);
      yield* slicer.finish();
      return { unpadded: withEndMarker + checkBytes, uncompressed };
    } catch (error) {
      yield* slicer.finish();
      throw error;
    }
  }
}

/** Cuts one block into jobs whose input and output each fit a buffer. */
class Slicer {
  private buffer: Buffer | undefined;
  private length = 0;
  private continues = false;
  /**
   * Counts the output that the input so far stands for, and that no slice has made room for yet.
   */
  private owed = 0;

  constructor(
    private readonly input: InputWindow,
    private readonly lane: Lane,
    private readonly spare: Buffer[],
    private readonly block: Pick<Slice, 'start' | 'span'>,
  ) {}

  get isFull(): boolean {
    return this.owed >= SLICE_BYTES || this.length + CHUNK_ROOM > SLICE_BYTES;
  }

  add(bytes: Buffer): void {
    this.length += bytes.copy(this.currentBuffer(), this.length);
  }

  /** Input that is cut off is added as far as it goes, since that much can be decoded. */
  async addInput(length: number, uncompressed = 0): Promise<void> {
    const bytes = (await this.input.peek(length)).subarray(0, length);
    this.add(bytes);
    this.owed += uncompressed;
    this.input.advance(bytes.length);
    if (bytes.length < length) throw this.input.cutOff();
  }

  cut(): Slice {
    const buffer = this.currentBuffer();
    const result = this.lane({ block: buffer, length: this.length, continues: this.continues });
    this.buffer = undefined;
    this.length = 0;
    this.continues = true;
    this.owed = Math.max(0, this.owed - SLICE_BYTES);
    return { type: 'slice', buffer, result, end: this.input.position, ...this.block };
  }

  /** The last slice has room to spare, so the decoder gets to the check and verifies it. */
  *finish(): Generator<Slice> {
    while (this.owed + FILTER_ROOM > SLICE_BYTES) yield this.cut();
    yield this.cut();
  }

  private currentBuffer(): Buffer {
    return (this.buffer ??= this.spare.pop() ?? sharedBuffer(SLICE_BYTES));
  }
}
