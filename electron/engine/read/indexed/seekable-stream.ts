import type { StoredSource } from '../../../../shared/archive-source.js';
import type { StreamMap } from '../../../../shared/excerpt.js';
import type { Progress } from '../../../../shared/progress.js';
import { createQueue } from '../../../../shared/queue.js';
import type { ByteSource } from '../../base/byte-stream.js';
import { diskError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { decompressFrom } from '../../compression/decompress.js';
import type { SeekableBytes } from '../../formats/format.js';
import type { Input } from '../../io/input.js';
import { assertUnchanged, inputOf } from '../archive-source.js';

const MiB = 1024 * 1024;
const RECENT_BYTES = 16 * MiB;
const RECENT_CHUNKS = 128;
/** One decoder serves a long read, such as a checksum, and one whatever is looked at meanwhile. */
const IDLE_DECODERS = 2;
/** Decoders hold memory, threads and processes, so those that nobody uses are let go. */
const IDLE_MS = 60_000;
/**
 * Windows lets nobody replace an open file, and no system ejects its disk, so it is not kept open.
 */
export const RELEASE_MS = 250;
/** A shorter way to go is over before its progress could be seen. */
const LONG_WAY_BYTES = 32 * MiB;

interface Chunk {
  readonly start: number;
  readonly bytes: Buffer;
}

interface Decoder {
  readonly source: ByteSource;
  position: number;
}

/**
 * Reads any part of an archive's decompressed bytes. It starts from the nearest seek point, or goes
 * on from an earlier read where that is nearer, so that a stream with no seek points is still read
 * only once by someone who moves forward. A job's progress is that of getting to the place.
 */
export class SeekableStream implements SeekableBytes {
  private readonly input: Input;
  private recent: Chunk[] = [];
  private readonly decoders: Decoder[] = [];
  /** Two readers who want the same distant place should not both decode their way there. */
  private readonly inTurn = createQueue();
  private idle: NodeJS.Timeout | undefined;
  private release: NodeJS.Timeout | undefined;

  /**
   * A scan may still be adding seek points to the map. With `decode`, the bytes are those that it
   * makes of the archive, and can be reached only from their start.
   */
  constructor(
    private readonly source: StoredSource,
    private readonly map: StreamMap,
    private readonly decode?: (input: Input) => Promise<ByteSource>,
  ) {
    this.input = inputOf(source);
  }

  /** Its chunks stay good, but are shared and must not be changed. */
  from(offset: number, job: JobOptions = {}): ByteSource {
    let position = offset;
    return {
      read: async () => {
        const chunk = this.recall(position) ?? (await this.inTurn(() => this.fetch(position, job)));
        position += chunk?.length ?? 0;
        return chunk;
      },
      close: async () => undefined,
    };
  }

  /** Releases the decoders and the file. Reading again takes them up again. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      clearTimeout(this.idle);
      this.idle = undefined;
      this.recent = [];
      await Promise.all(this.decoders.splice(0).map(({ source }) => source.close()));
      clearTimeout(this.release);
      this.release = undefined;
      this.input.close();
    });
  }

  private recall(offset: number): Buffer | undefined {
    const chunk = this.recent.findLast(
      ({ start, bytes }) => start <= offset && offset < start + bytes.length,
    );
    return chunk?.bytes.subarray(offset - chunk.start);
  }

  private remember(chunk: Chunk): void {
    let total = 0;
    this.recent.push(chunk);
    const tooOld = this.recent.findLastIndex(({ bytes }) => (total += bytes.length) > RECENT_BYTES);
    this.recent = this.recent.slice(tooOld + 1).slice(-RECENT_CHUNKS);
  }

  private async fetch(offset: number, job: JobOptions): Promise<Buffer | undefined> {
    const known = this.recall(offset);
    if (known !== undefined) return known;
    assertUnchanged(this.source);
    this.idle = this.idle?.refresh() ?? setTimeout(() => void this.close(), IDLE_MS).unref();
    const decoder = await this.decoderFor(offset);
    const start = decoder.position;
    const progress = (): Progress => {
      const done = decoder.position - start;
      return { done, total: offset - start, bytes: done, entries: 0 };
    };
    const pace = new Pace(offset - start > LONG_WAY_BYTES ? job : { signal: job.signal }, progress);
    for (;;) {
      // A cancel leaves the decoder where it is, for the next reader to go on from.
      if (pace.due()) await pace.pause();
      const chunk = await this.advance(decoder);
      if (chunk === undefined) return undefined;
      if (decoder.position <= offset) continue;
      const kept = { start: decoder.position - chunk.length, bytes: Buffer.from(chunk) };
      this.remember(kept);
      return kept.bytes.subarray(offset - kept.start);
    }
  }

  private async advance(decoder: Decoder): Promise<Buffer | undefined> {
    try {
      const chunk = await decoder.source.read().finally(() => this.releaseSoon());
      decoder.position += chunk?.length ?? 0;
      return chunk;
    } catch (error) {
      this.decoders.splice(this.decoders.indexOf(decoder), 1);
      await decoder.source.close();
      throw diskError(error, 'read the archive');
    }
  }

  private releaseSoon(): void {
    this.release ??= setTimeout(() => this.input.close(), RELEASE_MS).unref();
    this.release.refresh();
  }

  private async decoderFor(offset: number): Promise<Decoder> {
    const { decoders, input, map, decode } = this;
    const point = map.seekPoints.findLast(({ output }) => output <= offset);
    const nearest = map.layers.length === 0 && decode === undefined ? offset : (point?.output ?? 0);
    let [decoder] = decoders
      .filter(({ position }) => nearest <= position && position <= offset)
      .filter(({ position }) => map.hasGaps !== true || position !== point?.output)
      .sort((a, b) => b.position - a.position);
    if (decoder === undefined) {
      if (decoders.length === IDLE_DECODERS) await decoders.shift()?.source.close();
      const source = await (decode?.(input) ?? decompressFrom(input, map, nearest));
      decoder = { source, position: nearest };
    } else {
      decoders.splice(decoders.indexOf(decoder), 1);
    }
    decoders.push(decoder);
    return decoder;
  }
}
