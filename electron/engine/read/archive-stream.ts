import type { ArchiveSource } from '../../../shared/archive-source.js';
import { promisedCompression } from '../../../shared/compression.js';
import { formatCount } from '../../../shared/format.js';
import { type ByteSource, iterableSource } from '../base/byte-stream.js';
import type { FilePlace } from '../base/data-reader.js';
import { diskError, isDamageError, TarsierError } from '../base/error.js';
import { Pace } from '../base/job.js';
import type { LostRange } from '../compression/decoded-source.js';
import { decompress, type Decompressed } from '../compression/decompress.js';
import { startsTar } from '../formats/tar/recognise.js';
import { Input } from '../io/input.js';
import { assertUnchanged, inputOf } from './archive-source.js';
import { withLikelyCause } from './damage-causes.js';
import { missingPartError } from './parts/missing.js';

const HEAD_BYTES = 512;

/** Passes the decompressed bytes of a source to a format's reader, at a job's pace. */
export class ArchiveStream implements ByteSource {
  readonly skip?: (length: number) => number;
  isAtEnd = false;
  /** Whoever parses the bytes sets this, since only it can count the entries. */
  pace = new Pace({});

  /** A chunk that follows a gap is held back here while the reader hears of the gap. */
  private afterGap: Buffer | undefined;
  private isClosed = false;

  private constructor(
    readonly decompressed: Decompressed,
    /** The format is known by these first bytes. */
    readonly head: Buffer,
    readonly input: Input | undefined,
    private readonly gaps: LostRange[],
  ) {
    if (decompressed.skip !== undefined) this.skip = decompressed.skip.bind(decompressed);
  }

  /**
   * It takes off layers until `isArchive` says so, or none is left. With `seekPoints`, it collects
   * the places where decompression can start.
   */
  static async open(
    source: ArchiveSource,
    isArchive: (head: Buffer) => boolean,
    seekPoints = false,
  ): Promise<ArchiveStream> {
    assertUnchanged(source);
    if ('files' in source && source.missingPart !== undefined && source.salvage !== true) {
      throw missingPartError(source.missingPart);
    }
    const bytes = 'files' in source ? inputOf(source) : iterableSource(source.chunks);
    const input = bytes instanceof Input ? bytes : undefined;
    const gaps: LostRange[] = [];
    const stated = 'files' in source ? source.compression : undefined;
    const expected = stated ?? promisedCompression(source.name);
    let head = Buffer.alloc(0);
    try {
      const decompressed = await decompress(bytes, {
        isPlain: (start) => {
          head = Buffer.from(start.subarray(0, HEAD_BYTES));
          return isArchive(head);
        },
        isUnmarked: (format, start) => format === expected || startsTar(start),
        seekPoints,
        salvage: source.salvage === true ? (gap) => void gaps.push(gap) : undefined,
      });
      return new ArchiveStream(decompressed, head, input, gaps);
    } catch (error) {
      input?.close();
      throw isDamageError(error)
        ? withLikelyCause(error, source)
        : diskError(error, 'read the archive');
    }
  }

  readNow(): Buffer | undefined {
    return this.pace.due() ? undefined : this.decompressed.readNow?.();
  }

  placeOf(offset: number, length: number): FilePlace | undefined {
    return this.decompressed.placeOf?.(offset, length);
  }

  async read(): Promise<Buffer | undefined> {
    if (this.pace.due()) await this.pace.pause();
    let chunk = this.afterGap;
    this.afterGap = undefined;
    try {
      if (!this.isAtEnd) chunk ??= await this.decompressed.read();
      this.isAtEnd = chunk === undefined;
    } catch (error) {
      this.isAtEnd = true;
      throw diskError(error, 'read the archive');
    }
    if (this.gaps.length === 0) return chunk;
    this.afterGap = chunk;
    throw damagedIn(this.gaps.splice(0));
  }

  /** Throws if the file was written to while it was being read. */
  assertUnchanged(): void {
    this.input?.assertUnchanged();
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    try {
      await this.decompressed.close();
    } finally {
      this.input?.close();
    }
  }
}

function damagedIn(gaps: readonly LostRange[]): TarsierError {
  const ranges = gaps.map(({ start, end }) => `${formatCount(start)} to ${formatCount(end)}`);
  return new TarsierError(
    'bad-compression',
    `The compressed data is damaged in bytes ${ranges.join(', ')}, so whatever was read from there may be wrong.`,
    { offset: gaps[0]?.start },
  );
}
