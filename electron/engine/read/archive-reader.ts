import type { ArchiveSource } from '../../../shared/archive-source.js';
import type { Progress } from '../../../shared/progress.js';
import { type DataReader, type FilePlace, paced } from '../base/data-reader.js';
import { isDamageError } from '../base/error.js';
import { Pace } from '../base/job.js';
import type { CopySource, Scan, ScanOptions, StreamRecord, Tarball } from '../formats/format.js';
import type { Ending, EntrySource, StoredHeader } from '../model/header.js';
import { withHoles } from '../model/holes.js';
import { ANY_FORMAT } from './format-table.js';

/**
 * Reads the entries of an archive in any format and compression, with progress and cancel. Every
 * job that reads an archive from its start does so through this, and must close it.
 */
export class ArchiveReader implements EntrySource<StoredHeader>, CopySource {
  private readonly pace: Pace;

  private constructor(
    private readonly source: ArchiveSource,
    private readonly scan: Scan,
    options: ScanOptions,
  ) {
    this.pace = new Pace(options, () => scan.progress);
  }

  static async open(source: ArchiveSource, options: ScanOptions = {}): Promise<ArchiveReader> {
    return new ArchiveReader(source, await ANY_FORMAT.scan(source, options), options);
  }

  /** It has the format's name, the layers of compression and the seek points. */
  get layout(): Scan['layout'] {
    return this.scan.layout;
  }

  /** It is undefined unless the archive is a single tar stream. */
  get tarball(): Tarball | undefined {
    return this.scan.tarball;
  }

  get ending(): Ending | undefined {
    return this.scan.ending;
  }

  get progress(): Progress {
    return this.scan.progress;
  }

  next(): Promise<StoredHeader | undefined> {
    return this.scan.next();
  }

  read(): Promise<Buffer | undefined> {
    return this.scan.read();
  }

  locate(): FilePlace | undefined {
    return this.scan.locate?.();
  }

  async readPadding(): Promise<Buffer> {
    return (await this.tarball?.readPadding()) ?? Buffer.alloc(0);
  }

  takeRecords(offset: number): readonly StreamRecord[] {
    return this.tarball?.takeRecords(offset) ?? [];
  }

  /**
   * Gives an entry's content, with zeros for its holes. `data` is by default the current entry's.
   */
  content(header: StoredHeader, data: DataReader = this): DataReader {
    // Holes take no input, so nothing else would notice a cancel during a terabyte of them.
    return header.sparse === undefined ? data : paced(withHoles(header, data), this.pace);
  }

  /**
   * Under salvage, damage in an entry's data gives undefined, and the next step reports the loss.
   */
  async unlessLost<Result>(reading: Promise<Result>): Promise<Result | undefined> {
    try {
      return await reading;
    } catch (error) {
      if (this.source.salvage === true && isDamageError(error)) return undefined;
      throw error;
    }
  }

  close(): Promise<void> {
    return this.scan.close();
  }
}

/** Runs `use` on the opened archive, and closes it whatever happens. */
export async function withArchive<Result>(
  source: ArchiveSource,
  options: ScanOptions,
  use: (reader: ArchiveReader) => Promise<Result>,
): Promise<Result> {
  const reader = await ArchiveReader.open(source, options);
  try {
    return await use(reader);
  } finally {
    await reader.close();
  }
}
