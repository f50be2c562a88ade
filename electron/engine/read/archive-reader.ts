import type { ArchiveSource } from '../../../shared/archive-source.js';
import type { Progress } from '../../../shared/progress.js';
import { type ByteSink, teed } from '../base/byte-stream.js';
import { type DataReader, paced } from '../base/data-reader.js';
import { isDamageError } from '../base/error.js';
import { type JobOptions, Pace } from '../base/job.js';
import type { Decompressed } from '../compression/decompress.js';
import type { CopySource, Format, FormatReader, Loss, StreamRecord } from '../formats/format.js';
import { DEFAULT_FORMAT, likelyFormat } from '../formats/table.js';
import { notTar } from '../formats/unrecognised.js';
import type { Ending, EntrySource, StoredHeader } from '../model/header.js';
import { withHoles } from '../model/holes.js';
import type { Recoder } from '../model/name.js';
import { recoderOf, sizeOf } from './archive-source.js';
import { ArchiveStream } from './archive-stream.js';
import { endingNotice, lossNotice } from './reading-notices.js';

export interface OpenOptions extends JobOptions {
  /** Entries can be copied byte for byte only with this. */
  readonly keepBytes?: boolean | undefined;
  /** Collect places where decompression can start, in `decompressed.seekPoints`. */
  readonly seekPoints?: boolean | undefined;
  /** Is given every decompressed byte as it is read. */
  readonly tee?: Pick<ByteSink, 'write'> | undefined;
}

/**
 * The entries of an archive in any format and compression, with progress and cancel. Every job that
 * reads an archive from its start does so through this, and must close it.
 */
export class ArchiveReader implements EntrySource<StoredHeader>, CopySource {
  readonly format: Format;
  /** Whether entries or other data follow the archive's end. It is known once that is reached. */
  leavesDataUnread = false;

  private readonly entries: FormatReader;

  private constructor(
    private readonly source: ArchiveSource,
    private readonly stream: ArchiveStream,
    recode: Recoder | undefined,
    private readonly options: OpenOptions,
  ) {
    const { keepBytes, tee } = options;
    const format = likelyFormat(stream.head);
    if (format === undefined && (source.salvage !== true || stream.head.length === 0)) {
      throw notTar(stream.head, stream.decompressed.layers);
    }
    this.format = format ?? DEFAULT_FORMAT;
    stream.pace = new Pace(options, () => this.progress);
    this.entries = this.format.read(tee === undefined ? stream : teed(stream, tee), {
      keepBytes,
      recode,
      pace: stream.pace,
      onLoss: source.salvage === true ? (loss) => this.lose(loss) : undefined,
      onEnd: (ending) => this.end(ending),
    });
  }

  static async open(source: ArchiveSource, options: OpenOptions = {}): Promise<ArchiveReader> {
    const recode = await recoderOf(source);
    const stream = await ArchiveStream.open(source, options.seekPoints);
    try {
      return new ArchiveReader(source, stream, recode, options);
    } catch (error) {
      await stream.close();
      throw error;
    }
  }

  /** It has the layers of compression, the seek points and the trailing bytes. */
  get decompressed(): Decompressed {
    return this.stream.decompressed;
  }

  get ending(): Ending | undefined {
    return this.entries.ending;
  }

  get progress(): Progress {
    const { position: bytes, entryCount: entries } = this.entries;
    return { done: this.decompressed.consumed, total: sizeOf(this.source), bytes, entries };
  }

  next(): Promise<StoredHeader | undefined> {
    return this.entries.next();
  }

  read(): Promise<Buffer | undefined> {
    return this.entries.read();
  }

  readPadding(): Promise<Buffer> {
    return this.entries.readPadding();
  }

  takeRecords(offset: number): readonly StreamRecord[] {
    return this.entries.takeRecords(offset);
  }

  /** Gives an entry's content, with zeros for its holes. `data` is by default the current entry's. */
  content(header: StoredHeader, data: DataReader = this): DataReader {
    // Holes take no input, so nothing else would notice a cancel during a terabyte of them.
    return header.sparse === undefined ? data : paced(withHoles(header, data), this.stream.pace);
  }

  /** Under salvage, damage in an entry's data gives undefined, and the next step reports the loss. */
  async unlessLost<Result>(reading: Promise<Result>): Promise<Result | undefined> {
    try {
      return await reading;
    } catch (error) {
      if (this.source.salvage === true && isDamageError(error)) return undefined;
      throw error;
    }
  }

  close(): Promise<void> {
    return this.stream.close();
  }

  private lose(loss: Loss): void {
    if (this.stream.isAtEnd) this.assertIsArchive(false);
    this.options.onNotice?.(lossNotice(loss));
  }

  private end(ending: Ending): void {
    if (ending.hiddenEntryOffset === undefined) this.assertIsArchive(ending.hasJunk);
    this.stream.assertUnchanged();
    this.stream.pace.report();
    const notice = endingNotice(ending, this.decompressed.trailingBytes);
    this.leavesDataUnread = notice !== undefined;
    if (notice !== undefined) this.options.onNotice?.(notice);
  }

  /** Throws if no entry has been found, and the data does not look like an archive without any. */
  private assertIsArchive(hasJunk: boolean): void {
    const { head } = this.stream;
    // A disk image starts with zeros too, and then goes on.
    if (this.entries.entryCount === 0 && (hasJunk || likelyFormat(head) === undefined)) {
      throw notTar(head, this.decompressed.layers);
    }
  }
}

/** Runs `use` on the opened archive, and closes it whatever happens. */
export async function withArchive<Result>(
  source: ArchiveSource,
  options: OpenOptions,
  use: (reader: ArchiveReader) => Promise<Result>,
): Promise<Result> {
  const reader = await ArchiveReader.open(source, options);
  try {
    return await use(reader);
  } finally {
    await reader.close();
  }
}
