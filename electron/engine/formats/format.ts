import type { WriteFormat } from '../../../shared/entry-kind.js';
import type { GlobalRecords } from '../../../shared/excerpt.js';
import type { ByteSink, ByteSource } from '../base/byte-stream.js';
import type { DataReader } from '../base/data-reader.js';
import type { JobOptions, Pace } from '../base/job.js';
import type { Ending, EntrySource, Header, PaxRecords, StoredHeader } from '../model/header.js';
import type { Recoder } from '../model/name.js';

/** A kind of container. All that the rest of the engine knows about one is its row in `FORMATS`. */
export interface Format {
  readonly name: string;
  /** Is asked about the first 512 bytes of the file, and then of each layer that is decompressed. */
  recognises(head: Buffer): boolean;
  /** Whether data that no format recognises could be a damaged or an empty archive of this one. */
  resembles(head: Buffer): boolean;
  /** Reads the entries in order, from the decompressed bytes. */
  read(stream: ByteSource, options: ReaderOptions): FormatReader;
  /** Reads single entries, whose offsets an earlier pass has found. */
  access(stream: SeekableBytes, known: AccessOptions): EntryAccess;
  write(sink: ByteSink, dialect: WriteFormat | undefined): ArchiveWriter;
}

/** A stretch of the decompressed bytes that salvage could not use. */
export interface Loss {
  readonly start: number;
  readonly end: number;
  /** One sentence on what was wrong there. */
  readonly cause: string;
}

export interface ReaderOptions {
  /** Keep each header's bytes, and the records between entries, so that they can be copied. */
  readonly keepBytes?: boolean | undefined;
  readonly recode?: Recoder | undefined;
  /** Lets a cancel through while a huge header is parsed. */
  readonly pace?: Pace | undefined;
  /** Turns on salvage: damage is reported here, and reading goes on at the next valid header. */
  readonly onLoss?: ((loss: Loss) => void) | undefined;
  /** Is called when the last entry has been passed. What it throws, `next` throws. */
  readonly onEnd?: ((ending: Ending) => void) | undefined;
}

export interface FormatReader extends EntrySource<StoredHeader>, CopySource {
  /** How far into the decompressed bytes it is. */
  readonly position: number;
  readonly entryCount: number;
}

/** Something between entries that is not one itself: a global pax header, or a volume label. */
export interface StreamRecord {
  readonly offset: number;
  readonly bytes: Buffer;
  /** The global records that it sets. */
  readonly globalPax: PaxRecords;
}

/** What a writer needs of an archive in order to copy its entries byte for byte. */
export interface CopySource extends DataReader {
  /** Gives the bytes that follow the current entry's data, once all of that has been read. */
  readPadding(): Promise<Buffer>;
  /** Hands over the records that were found before `offset`. */
  takeRecords(offset: number): readonly StreamRecord[];
}

export interface SeekableBytes {
  from(offset: number, job: JobOptions): ByteSource;
}

export interface AccessOptions {
  readonly globals: readonly GlobalRecords[];
  readonly recode: Recoder | undefined;
}

export interface EntryAccess {
  /** The header keeps its bytes. It is undefined if no entry starts at that offset. */
  header(entry: number, offset: number, job: JobOptions): Promise<StoredHeader | undefined>;
  /** Gives the data as it is stored, so without holes, from its byte `start` on. */
  data(header: StoredHeader, start: number, job: JobOptions): DataReader;
}

export interface ArchiveWriter {
  /** Writes a new or changed entry. `data` is as stored: without a sparse file's holes. */
  add(header: Header, data: DataReader): Promise<void>;
  /** Writes the entry that `from` stands at, byte for byte where that is possible. */
  copy(header: StoredHeader, from: CopySource): Promise<void>;
  /** Writes the records that `from` has passed, up to `offset`. */
  copyRecords(from: Pick<CopySource, 'takeRecords'>, offset?: number): Promise<void>;
  /** Writes the end of the archive, and ends the sink. */
  finish(): Promise<void>;
}
