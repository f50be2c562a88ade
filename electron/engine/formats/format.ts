import type { ArchiveSource, StoredSource } from '../../../shared/archive-source.js';
import type { ArchiveLayout, GlobalRecords } from '../../../shared/excerpt.js';
import type { Progress } from '../../../shared/progress.js';
import type { ByteSink, ByteSource } from '../base/byte-stream.js';
import type { ByteString } from '../base/byte-string.js';
import type { DataReader } from '../base/data-reader.js';
import type { TarsierError } from '../base/error.js';
import type { JobOptions, Pace } from '../base/job.js';
import type { Ending, EntrySource, Header, PaxRecords, StoredHeader } from '../model/header.js';
import type { Recoder } from '../model/name.js';

/**
 * A format gives the entries of a source. It is all that the rest of the engine knows about a
 * format.
 */
export interface Format {
  /** Starts a pass over all entries. A stream has been copied to a file by now. */
  scan(source: StoredSource, options: ScanOptions, context: FormatContext): Promise<Scan>;
  /** Reads single entries, which a scan has found. That scan may still be going on. */
  access(source: StoredSource, layout: ArchiveLayout, context: FormatContext): Promise<EntryAccess>;
}

/** Reads an archive in whichever format it has. */
export interface AnyFormat {
  scan(source: ArchiveSource, options: ScanOptions): Promise<Scan>;
  access(source: StoredSource, layout: ArchiveLayout): Promise<EntryAccess>;
}

export interface FormatContext {
  /** Turns names in the source's encoding into UTF-8. */
  readonly recode: Recoder | undefined;
  /** A format that is made of other archives reads them through this. */
  readonly inner: AnyFormat;
}

export interface ScanOptions extends JobOptions {
  /** A tarball's entries can be copied byte for byte only with this. Other formats ignore it. */
  readonly keepBytes?: boolean | undefined;
  /** Collects in the layout the places where decompression can start. */
  readonly seekPoints?: boolean | undefined;
  /**
   * Says what the job wants of the content, for a format that can pass over it. With `unneeded`, no
   * password is asked for. With `verified`, even content that nobody reads is held to its checksum.
   * With `all`, a missing or wrong password fails the job before it has done anything.
   */
  readonly content?: 'unneeded' | 'verified' | 'all' | undefined;
  /**
   * It is given every decompressed byte of a tarball as it is read. Other formats give it nothing.
   */
  readonly tee?: Pick<ByteSink, 'write'> | undefined;
}

/**
 * A scan is a pass from the start. It heeds the job's cancel, and tells it of progress and of what
 * is lost.
 */
export interface Scan extends EntrySource<StoredHeader> {
  /** Holds what `access` will need. Its arrays may grow while the scan goes on. */
  readonly layout: Omit<ArchiveLayout, 'globals'>;
  readonly progress: Progress;
  /** Only a single tar stream has this. */
  readonly tarball?: Tarball | undefined;
}

/** Offers what it takes to write a tarball anew with the same bytes. */
export interface Tarball extends CopySource {
  /** Counts the junk after the last compressed stream, once the end is reached. */
  readonly trailingBytes: number;
  /**
   * Says whether entries or other data follow the archive's end. It is known once that is reached.
   */
  readonly leavesDataUnread: boolean;
}

export interface EntryAccess {
  /**
   * `locator` is what `locatorOf` gave for the scan's header. The header keeps its bytes. It is
   * undefined if no entry is there.
   */
  header(entry: number, locator: number, job: JobOptions): Promise<StoredHeader | undefined>;
  /**
   * Gives the data as it is stored, so without holes, from its byte `start` on. Its chunks stay
   * good.
   */
  data(header: StoredHeader, start: number, job: JobOptions): DataReader;
  /** Offers the bytes that the headers' offsets count, where they are one stream. */
  readonly stream?: SeekableBytes | undefined;
  /** Releases files and decoders. Reading again takes them up again. */
  close(): Promise<void>;
}

/** Describes a stretch of the decompressed bytes that salvage could not use. */
export interface Loss {
  readonly start: number;
  readonly end: number;
  /** The cause is one sentence on what was wrong there. */
  readonly cause: string;
  /** The data stops here, or compressed data is missing, so more is lost than these bytes. */
  readonly amountUnknown?: 'cut-off' | 'gap' | undefined;
}

export interface ReaderOptions {
  /** Keeps each header's bytes, and the records between entries, so that they can be copied. */
  readonly keepBytes?: boolean | undefined;
  readonly recode?: Recoder | undefined;
  /** Lets a cancel through while a huge header is parsed. */
  readonly pace?: Pace | undefined;
  /** Turns on salvage: damage is reported here, and reading goes on at the next valid header. */
  readonly onLoss?: ((loss: Loss) => void) | undefined;
  /** It is given the name of a file that an earlier volume began. Its rest is passed over. */
  readonly onFragment?: ((name: ByteString) => void) | undefined;
  /** Data that stops between two entries counts as cut off, since a further part is expected. */
  readonly needsMarker?: boolean | undefined;
  /** It may put a likelier cause into an error about damage. */
  readonly explain?: ((damage: TarsierError) => TarsierError) | undefined;
  /** It is called when the last entry has been passed. What it throws, `next` throws. */
  readonly onEnd?: ((ending: Ending) => void) | undefined;
}

/**
 * Holds something between entries that is not one itself: a global pax header, or a volume label.
 */
export interface StreamRecord {
  readonly offset: number;
  readonly bytes: Buffer;
  /** The record sets these global records. */
  readonly globalPax: PaxRecords;
}

/** Offers what a writer needs of an archive in order to copy its entries byte for byte. */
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

export interface ArchiveWriter {
  /** Writes a new or changed entry. `data` is as stored: without a sparse file's holes. */
  add(header: Header, data: DataReader): Promise<void>;
  /** Writes the entry that `from` stands at, byte for byte where that is possible. */
  copy(header: StoredHeader, from: CopySource): Promise<void>;
  /** Writes the records that `from` has passed, up to `offset`. */
  copyRecords(from: Pick<CopySource, 'takeRecords'>, offset?: number): Promise<void>;
  /**
   * A format without hard links has this. It is given a copy of the file instead, and told so here.
   */
  hardLinkCopied?(path: ByteString): void;
  /** Writes the end of the archive, and ends the sink. */
  finish(): Promise<void>;
  /** Releases its threads, whether it has finished or not. */
  close?(): Promise<void>;
}
