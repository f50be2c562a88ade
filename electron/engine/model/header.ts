import { type EntryType, type HeaderFormat, isTarFormat } from '../../../shared/entry-kind.js';
import type { Layer } from '../../../shared/stack.js';
import { type ByteString, NO_NAME } from '../base/byte-string.js';
import type { DataReader, Extent } from '../base/data-reader.js';
import type { Oddity } from './oddities.js';
import { normalised } from './path.js';

/** Maps each keyword to its value. Both are bytes, since extended attributes may be binary. */
export type PaxRecords = ReadonlyMap<string, ByteString>;

export const NO_RECORDS: PaxRecords = new Map();

/** Says what an entry is, however it is stored. */
export interface Header {
  /**
   * The path has no trailing slashes, and is otherwise as stored: it may be empty, absolute or hold
   * `..`.
   */
  readonly path: ByteString;
  readonly type: EntryType;
  /** The size counts the content, holes included. Only `file` and `other` entries have any. */
  readonly size: number;
  /** Holds the permission, setuid, setgid and sticky bits. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly uname: ByteString;
  readonly gname: ByteString;
  /** The time is in whole seconds since 1970, rounded down. */
  readonly mtime: number;
  readonly mtimeNanos: number;
  readonly linkTarget: ByteString;
  readonly deviceMajor: number;
  readonly deviceMinor: number;
  /** Holds the entry's own records. Where one repeats a field above, the field counts. */
  readonly pax: PaxRecords;
  readonly sparse: readonly Extent[] | undefined;
  /** An entry of type `other` cannot be written without it. */
  readonly typeflag?: string;
  /** Says why nothing can be made of the entry. It still takes its name from any earlier one. */
  readonly refusal?: string;
}

/** Describes a header that was read from an archive, with how and where it is stored. */
export interface StoredHeader extends Header {
  /** Entries are numbered in stored order, from 0. */
  readonly index: number;
  readonly format: HeaderFormat;
  readonly typeflag: string;
  /** These global records are in force for this entry. */
  readonly globalPax: PaxRecords;
  /**
   * These global records are in force at `headerOffset`. They differ from `globalPax` only if a
   * global header follows an extension.
   */
  readonly inheritedPax: PaxRecords;
  /** The entry's first block, which may be an extension header, starts here. */
  readonly headerOffset: number;
  /** The format finds the entry again by this number, if not by `headerOffset`. */
  readonly locator?: number;
  /** In a stack, the entry came from this archive, whose bytes the offsets count. */
  readonly layer?: Layer;
  readonly contentOffset: number;
  /** This many bytes lie at `contentOffset`, which is fewer than `size` for a sparse file. */
  readonly storedSize: number;
  /** The entry ends here, just past its padding. */
  readonly endOffset: number;
  /** Says why other tools would read the entry differently, or why it cannot be judged. */
  readonly ambiguity: Ambiguity | undefined;
  /** Says whether the content takes a password. */
  readonly isEncrypted?: boolean;
  /** Holds the records of a zip's entry, where it was read by itself. */
  readonly parts?: readonly StoredPart[];
  /**
   * Holds everything from `headerOffset` to `contentOffset`, where the reader was told to keep it.
   */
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

/** Says whether tar's limits concern a header, as they do if it was read from a tar or is new. */
export function isForTar(header: Header): boolean {
  return !isStored(header) || isTarFormat(header.format);
}

export function locatorOf(header: StoredHeader): number {
  return header.locator ?? header.headerOffset;
}

export function hasContent(type: EntryType): boolean {
  return type === 'file' || type === 'other';
}

/**
 * Says whether an entry is only Solaris's access list or attribute of another. It is listed, and no
 * more.
 */
export function isMetadata({ type, typeflag }: Header): boolean {
  return type === 'other' && (typeflag === 'A' || typeflag === 'E');
}

export function isLink(type: EntryType): boolean {
  return type === 'symlink' || type === 'hardlink';
}

export function isDevice(type: EntryType): boolean {
  return type === 'character-device' || type === 'block-device';
}

const DEFAULT_MODES: Partial<Record<EntryType, number>> = { directory: 0o755, symlink: 0o777 };

/** Makes a header with portable values for all that is not given. */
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
 * Gives entries one after another, from an archive being read or from folders being packed. `read`
 * gives the current entry's data as it is stored, so without a sparse file's holes.
 */
export interface EntrySource<H extends Header = Header> extends DataReader {
  /** Gives the next header, passing over what is left of the current entry's data. */
  next(): Promise<H | undefined>;
  /**
   * Says what follows the last entry of a stored archive. It is known once `next` has given none.
   */
  readonly ending?: Ending | undefined;
  close(): Promise<void>;
}

/** Describes what follows the last entry. */
export interface Ending {
  /** The end marker is at this offset, or would be. */
  readonly offset: number;
  readonly hasMarker: boolean;
  /** A valid header follows the marker at this offset, as in archives joined with `cat`. */
  readonly hiddenEntryOffset: number | undefined;
  /** Says whether something other than zeros or an entry follows the marker. */
  readonly hasJunk: boolean;
  /** This many zeros follow the last entry, where that is more than any tar pads with. */
  readonly zeroFill?: number | undefined;
  /** In a later volume that is read alone, this names the file whose rest it begins with. */
  readonly continuedFile?: ByteString | undefined;
  /** This sentence says why the archive may have been cut off, where that cannot be known. */
  readonly doubt?: string | undefined;
  readonly oddities?: readonly Oddity[] | undefined;
  /** These sentences tell of what the file holds besides the entries that were read. */
  readonly omissions?: readonly string[] | undefined;
  /** A pass that verifies all content could not get at this many files. */
  readonly unverifiedFiles?: number;
}

/**
 * Says whether an entry is a folder or lies in one. An archive without any such holds a lone file.
 */
export function needsFolder({ path, type }: Header): boolean {
  const place = normalised(path);
  return place.includes('/') || (type === 'directory' && place !== '');
}
