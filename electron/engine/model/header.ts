import { type EntryType, type HeaderFormat, isTarFormat } from '../../../shared/entry-kind.js';
import type { Layer } from '../../../shared/stack.js';
import { type ByteString, NO_NAME } from '../base/byte-string.js';
import type { DataReader, Extent } from '../base/data-reader.js';
import type { Oddity } from './oddities.js';
import { normalised } from './path.js';

/** Keyword to value. Both are bytes, since extended attributes may be binary. */
export type PaxRecords = ReadonlyMap<string, ByteString>;

export const NO_RECORDS: PaxRecords = new Map();

/** What an entry is, however it is stored. */
export interface Header {
  /** Without trailing slashes, and otherwise as stored: it may be empty, absolute or hold `..`. */
  readonly path: ByteString;
  readonly type: EntryType;
  /** The size of the content, holes included. Only `file` and `other` entries have any. */
  readonly size: number;
  /** Permission, setuid, setgid and sticky bits. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly uname: ByteString;
  readonly gname: ByteString;
  /** Whole seconds since 1970, rounded down. */
  readonly mtime: number;
  readonly mtimeNanos: number;
  readonly linkTarget: ByteString;
  readonly deviceMajor: number;
  readonly deviceMinor: number;
  /** The entry's own records. Where one repeats a field above, the field counts. */
  readonly pax: PaxRecords;
  readonly sparse: readonly Extent[] | undefined;
  /** Needed to write an entry of type `other`. */
  readonly typeflag?: string;
  /** Why nothing can be made of the entry. It still takes its name from any earlier one. */
  readonly refusal?: string;
}

/** A header that was read from an archive, with how and where it is stored. */
export interface StoredHeader extends Header {
  /** The entry's position in the archive, from 0. */
  readonly index: number;
  readonly format: HeaderFormat;
  readonly typeflag: string;
  /** The global records in force for this entry. */
  readonly globalPax: PaxRecords;
  /** Those in force at `headerOffset`: other ones only if a global header follows an extension. */
  readonly inheritedPax: PaxRecords;
  /** Of the first block that belongs to the entry, which may be an extension header. */
  readonly headerOffset: number;
  /** The number by which its format finds the entry again, if that is not `headerOffset`. */
  readonly locator?: number;
  /** In a stack, the archive that the entry came from. The offsets count that one's bytes. */
  readonly layer?: Layer;
  readonly contentOffset: number;
  /** The bytes at `contentOffset`: fewer than `size` for a sparse file. */
  readonly storedSize: number;
  /** Just past the padding. */
  readonly endOffset: number;
  /** Why other tools would read the entry differently, or why it cannot be judged. */
  readonly ambiguity: Ambiguity | undefined;
  /** Whether its content takes a password. */
  readonly isEncrypted?: boolean;
  /** The records of a zip's entry, where it was read by itself. */
  readonly parts?: readonly StoredPart[];
  /** Everything from `headerOffset` to `contentOffset`, where the reader was told to keep it. */
  readonly bytes: Buffer | undefined;
}

export type Ambiguity =
  | 'pax-size'
  | 'size-without-body'
  | 'gnu-prefix'
  | 'local-name'
  | 'local-fields'
  | 'overlap'
  | 'unread-link';

export interface StoredPart {
  readonly kind: 'directory-record' | 'local-header' | 'data-descriptor';
  readonly offset: number;
  readonly bytes: Buffer;
}

export function isStored(header: Header): header is StoredHeader {
  return 'headerOffset' in header;
}

/** Whether tar's limits concern a header: it was read from a tar, or is new. */
export function isForTar(header: Header): boolean {
  return !isStored(header) || isTarFormat(header.format);
}

export function locatorOf(header: StoredHeader): number {
  return header.locator ?? header.headerOffset;
}

export function hasContent(type: EntryType): boolean {
  return type === 'file' || type === 'other';
}

export function isLink(type: EntryType): boolean {
  return type === 'symlink' || type === 'hardlink';
}

export function isDevice(type: EntryType): boolean {
  return type === 'character-device' || type === 'block-device';
}

const DEFAULT_MODES: Partial<Record<EntryType, number>> = { directory: 0o755, symlink: 0o777 };

/** A header with portable values for all that is not given. */
export function makeHeader(given: Pick<Header, 'path' | 'type'> & Partial<Header>): Header {
  return {
    size: 0,
    mode: DEFAULT_MODES[given.type] ?? 0o644,
    uid: 0,
    gid: 0,
    uname: NO_NAME,
    gname: NO_NAME,
    mtime: 0,
    mtimeNanos: 0,
    linkTarget: NO_NAME,
    deviceMajor: 0,
    deviceMinor: 0,
    pax: NO_RECORDS,
    sparse: undefined,
    ...given,
  };
}

/**
 * Entries one after another: an archive being read, or folders being packed. `read` gives the
 * current entry's data as it is stored, so without a sparse file's holes.
 */
export interface EntrySource<H extends Header = Header> extends DataReader {
  /** Passes over what is left of the current entry's data. */
  next(): Promise<H | undefined>;
  /** What follows the last entry of a stored archive. It is known once `next` has given none. */
  readonly ending?: Ending | undefined;
  close(): Promise<void>;
}

/** What follows the last entry. */
export interface Ending {
  /** Where the end marker is, or would be. */
  readonly offset: number;
  readonly hasMarker: boolean;
  /** Where a valid header follows the marker: the mark of archives joined with `cat`. */
  readonly hiddenEntryOffset: number | undefined;
  /** Whether something other than zeros or an entry follows the marker. */
  readonly hasJunk: boolean;
  /** How many zeros follow the last entry, where that is more than any tar pads with. */
  readonly zeroFill?: number | undefined;
  /** In a later volume that is read alone, this names the file whose rest it begins with. */
  readonly continuedFile?: ByteString | undefined;
  readonly oddities?: readonly Oddity[] | undefined;
  /** How many files a pass that verifies all content could not get at. */
  readonly unverifiedFiles?: number;
}

/** Whether an entry is a folder or lies in one. An archive without any such holds a lone file. */
export function needsFolder({ path, type }: Header): boolean {
  const place = normalised(path);
  return place.includes('/') || (type === 'directory' && place !== '');
}
