import { atByte, formatCount } from '../../../shared/format.js';
import type { Notice } from '../../../shared/notice.js';
import type { Progress } from '../../../shared/progress.js';
import { type ByteSink, type ByteSource, teed } from '../base/byte-stream.js';
import { diskError, TarsierError } from '../base/error.js';
import { type JobOptions, Pace } from '../base/job.js';
import { decompress, type Decompressed } from '../compression/decompress.js';
import { BLOCK_SIZE } from '../formats/tar/layout.js';
import { type Loss, type ReaderOptions, TarReader } from '../formats/tar/reader.js';
import { isHeaderBlock, notTar, startsLikeTar } from '../formats/unrecognised.js';
import { withHoles } from '../model/content.js';
import type { DataReader, Ending, StoredHeader } from '../model/header.js';
import { recoderFor } from '../model/name.js';
import { type ArchiveInput, openInput, type OpenInput } from './archive-source.js';

export interface ReadOptions extends JobOptions {
  /** The encoding of names that are not UTF-8: `GBK`, `Shift-JIS`, `KOI8-R`, `Latin-1`… */
  readonly encoding?: string | undefined;
  /** Go on after damage, and past the end marker. What was lost goes to `onNotice`. */
  readonly salvage?: boolean | undefined;
  /** Hears of what was lost or passed over. */
  readonly onNotice?: ((notice: Notice) => void) | undefined;
}

export interface OpenOptions extends ReadOptions {
  /** Needed to copy entries byte for byte. */
  readonly keepBytes?: boolean | undefined;
  /** Collect places where decompression can start, in `stream.seekPoints`. */
  readonly seekPoints?: boolean | undefined;
  /** Gets every byte of the tar stream as it is read. */
  readonly tee?: Pick<ByteSink, 'write'> | undefined;
}

/**
 * The entries of an archive in any compression, with progress and cancel. Every job that reads an
 * archive from its start does so through this, and must close it.
 */
export class ArchiveReader extends TarReader {
  private constructor(
    private readonly feed: Feed,
    private readonly onNotice: ReadOptions['onNotice'],
    options: ReaderOptions & Pick<OpenOptions, 'tee'>,
  ) {
    super(options.tee === undefined ? feed : teed(feed, options.tee), options);
    feed.reader = this;
  }

  static async open(archive: ArchiveInput, options: OpenOptions = {}): Promise<ArchiveReader> {
    const { encoding, keepBytes, tee, onNotice } = options;
    const recode = encoding === undefined ? undefined : await recoderFor(encoding);
    const feed = await Feed.open(openInput(archive), options);
    const onLoss = ({ start, end, cause }: Loss): void => {
      if (feed.isAtEnd) feed.assertIsTar();
      const range = `Bytes ${formatCount(start)} to ${formatCount(end)} of the tar data were lost.`;
      onNotice?.({
        kind: 'lost',
        path: '',
        message: start === end ? cause : `${cause} ${range}`,
        start,
        end,
      });
    };
    return new ArchiveReader(feed, onNotice, {
      keepBytes,
      tee,
      recode,
      onLoss: options.salvage ? onLoss : undefined,
    });
  }

  /** The compression layers, seek points and trailing bytes. */
  get stream(): Decompressed {
    return this.feed.stream;
  }

  /** Whether entries or other data follow the archive's end. Known once that has been reached. */
  get leavesDataUnread(): boolean {
    const { hiddenEntryOffset, hasJunk = false } = this.ending ?? {};
    return hiddenEntryOffset !== undefined || hasJunk || this.stream.trailingBytes > 0;
  }

  get progress(): Progress {
    return this.feed.progress();
  }

  /** An entry's content, with zeros for its holes. Its `data` is by default the current entry's. */
  content(header: StoredHeader, data: DataReader = this): DataReader {
    if (header.sparse === undefined) return data;
    // Holes take no input, so nothing else would notice a cancel during a terabyte of them.
    const content = withHoles(header, data);
    const { pace } = this.feed;
    return {
      async read() {
        if (pace.due()) await pace.pause();
        return content.read();
      },
    };
  }

  /** Of the current entry's content, in hex. */
  async sha256(header: StoredHeader): Promise<string> {
    // Loading it takes a tenth of a small job's time.
    const { createHash } = await import('node:crypto');
    const hash = createHash('sha256');
    const content = this.content(header);
    for (let chunk; (chunk = await content.read()) !== undefined;) hash.update(chunk);
    return hash.digest('hex');
  }

  protected override end(ending: Ending): void {
    const { hiddenEntryOffset, hasJunk } = ending;
    if (hiddenEntryOffset === undefined) this.feed.assertIsTar(hasJunk);
    super.end(ending);
    this.feed.pace.report();
    if (hiddenEntryOffset !== undefined) {
      const message = `More entries follow the end marker, ${atByte(hiddenEntryOffset)}; salvage reads them too.`;
      this.onNotice?.({ kind: 'skipped', path: '', message });
    } else if (hasJunk || this.stream.trailingBytes > 0) {
      this.onNotice?.({
        kind: 'note',
        path: '',
        message: 'Other data follows the end of the archive, and was ignored.',
      });
    }
  }
}

/** The decompressed bytes on their way to the tar reader: paced, and known to be a tar. */
class Feed implements ByteSource {
  readonly pace: Pace;
  readonly skip?: (length: number) => number;
  reader: TarReader | undefined;
  isAtEnd = false;

  private head: Buffer | undefined;
  /** A chunk that follows a gap, held back while the reader hears of the gap. */
  private afterGap: Buffer | undefined;
  private isClosed = false;

  private constructor(
    readonly stream: Decompressed,
    private readonly file: OpenInput,
    private readonly gaps: { start: number; end: number }[],
    private readonly options: ReadOptions,
  ) {
    this.pace = new Pace(options, () => this.progress());
    if (stream.skip !== undefined) this.skip = stream.skip.bind(stream);
  }

  static async open(file: OpenInput, options: OpenOptions): Promise<Feed> {
    const gaps: Feed['gaps'] = [];
    const salvage = options.salvage
      ? (gap: Feed['gaps'][number]) => void gaps.push(gap)
      : undefined;
    try {
      const stream = await decompress(file.input, {
        isPlain: isHeaderBlock,
        seekPoints: options.seekPoints,
        salvage,
      });
      return new Feed(stream, file, gaps, options);
    } catch (error) {
      file.close();
      throw diskError(error, 'read the archive');
    }
  }

  progress(): Progress {
    const { position = 0, entryCount = 0 } = this.reader ?? {};
    return {
      done: this.stream.consumed,
      total: this.file.size,
      bytes: position,
      entries: entryCount,
    };
  }

  readNow(): Buffer | undefined {
    return this.head === undefined || this.pace.due() ? undefined : this.stream.readNow?.();
  }

  async read(): Promise<Buffer | undefined> {
    if (this.pace.due()) await this.pace.pause();
    let chunk = this.afterGap;
    this.afterGap = undefined;
    try {
      if (!this.isAtEnd) chunk ??= await this.stream.read();
      this.isAtEnd = chunk === undefined;
    } catch (error) {
      this.isAtEnd = true;
      throw diskError(error, 'read the archive');
    }

    if (this.head === undefined) {
      this.head = Buffer.from(chunk?.subarray(0, BLOCK_SIZE) ?? []);
      if (!this.options.salvage || chunk === undefined) this.assertIsTar();
    }
    const gaps = this.gaps.splice(0);
    const [first] = gaps;
    if (first === undefined) return chunk;
    this.afterGap = chunk;
    const ranges = gaps
      .map(({ start, end }) => `${formatCount(start)} to ${formatCount(end)}`)
      .join(', ');
    throw new TarsierError(
      'bad-compression',
      `The compressed data is damaged in bytes ${ranges}, so whatever was read from there may be wrong.`,
      { offset: first.start },
    );
  }

  /** Throws if no entry has been found, and the data does not look like an archive without any. */
  assertIsTar(hasJunk = false): void {
    const { head, reader } = this;
    if (head === undefined || (reader?.entryCount ?? 0) > 0) return;
    // A disk image starts with zeros too, and then goes on.
    if (hasJunk || !startsLikeTar(head)) throw notTar(head, this.stream.layers);
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    try {
      await this.stream.close();
    } finally {
      this.file.close();
    }
  }
}

/** Runs `use` on the opened archive, and closes it whatever happens. */
export async function withArchive<Result>(
  archive: ArchiveInput,
  options: OpenOptions,
  use: (reader: ArchiveReader) => Promise<Result>,
): Promise<Result> {
  const reader = await ArchiveReader.open(archive, options);
  try {
    return await use(reader);
  } finally {
    await reader.close();
  }
}
