// This file puts what a zip's records say of an entry into the terms of the rest of the engine.
import { crc32 } from 'node:zlib';
import type { EntryType } from '../../../../shared/entry-kind.js';
import {
  byteString,
  type ByteString,
  isValidUtf8,
  NO_NAME,
  toBytes,
} from '../../base/byte-string.js';
import { NO_RECORDS, type StoredHeader } from '../../model/header.js';
import { beforeNul, type Recoder, withoutTrailingSlashes } from '../../model/name.js';
import { exceededPathLimit } from '../tar/decode.js';
import { pastLimit } from '../tar/faults.js';
import { DOS_ATTRIBUTES, FLAGS, HOSTS, MOST_32, UNIX_TYPES } from './layout.js';
import type { ZipRecord } from './record.js';
import { dosYear, fromDosTime, type Time } from './times.js';

export interface ZipEntry {
  /** This record counts. It is the directory's, or under salvage the local header. */
  readonly record: ZipRecord;
  readonly local: ZipRecord;
  readonly dataOffset: number;
  /** Says whether some of the entry's bytes are another entry's too. */
  readonly overlaps: boolean;
}

/** Gives the entries of one zip, found by its directory or by salvage. */
export interface Listing {
  /** After an error it goes on with the entry that follows. */
  next(): ZipEntry | undefined;
  entryAt(locator: number): ZipEntry;
  readonly hasJunk: boolean;
  /** Says whether what is in front of the zip is the entries of another, as when two are joined. */
  readonly followsEntries: boolean;
  readonly firstEncrypted: number | undefined;
}

const WINDOWS_HOSTS: ReadonlySet<number | undefined> = new Set([
  HOSTS.dos,
  HOSTS.hpfs,
  HOSTS.ntfs,
  HOSTS.windows,
  HOSTS.vfat,
]);
const YEAR_PAST_31_BITS = 2038;

/** A symlink's target is its content, so the header has none yet. */
export function headerOf(
  entry: ZipEntry,
  index: number,
  recode: Recoder | undefined,
): StoredHeader {
  const { record, local, dataOffset } = entry;
  const fullName = nameOf(record, recode);
  const name = beforeNul(fullName);
  const limit = exceededPathLimit(name);
  if (limit !== undefined) throw pastLimit(local.offset, 'a path', limit);
  const unixMode =
    record.host === HOSTS.unix || record.host === HOSTS.macOS ? record.attributes >>> 16 : 0;
  const type = typeOf(record, name, unixMode);
  const size = type === 'file' ? record.size : 0;
  const time = timeOf(entry);
  const owner = record.extras.owner ?? local.extras.owner;
  return {
    path: withoutTrailingSlashes(name),
    type,
    size,
    mode: modeOf(record, type, unixMode),
    uid: owner?.uid ?? 0,
    gid: owner?.gid ?? 0,
    uname: NO_NAME,
    gname: NO_NAME,
    mtime: time.seconds,
    mtimeNanos: time.nanos,
    linkTarget: NO_NAME,
    deviceMajor: 0,
    deviceMinor: 0,
    // The security check looks here for a name that a NUL cuts short.
    pax: name === fullName ? NO_RECORDS : new Map([['path', fullName]]),
    sparse: undefined,
    index,
    format: 'zip',
    typeflag: '',
    globalPax: NO_RECORDS,
    inheritedPax: NO_RECORDS,
    headerOffset: local.offset,
    locator: record.offset,
    contentOffset: dataOffset,
    storedSize: size,
    endOffset: dataOffset + record.packedSize,
    ambiguity: ambiguityOf(entry),
    isEncrypted: type !== 'directory' && (record.flags & FLAGS.encrypted) !== 0,
    bytes: undefined,
  };
}

/** A legacy name keeps its bytes unless an encoding was chosen: a zip does not say which it has. */
function nameOf(record: ZipRecord, recode: Recoder | undefined): ByteString {
  const isUtf8 = (record.flags & FLAGS.utf8) !== 0 && isValidUtf8(record.name);
  const name = isUtf8
    ? record.name
    : (unicodeNameOf(record) ?? recode?.(record.name) ?? record.name);
  if (!name.includes('\\') || !WINDOWS_HOSTS.has(record.host)) return name;
  // Some Windows programs write their own separator. In Shift-JIS or GBK, that byte may be half a
  // letter.
  return byteString(name.replace(isValidUtf8(name) ? /\\/g : /(?<![\x81-\xfe])\\/g, '/'));
}

function unicodeNameOf({ name, extras: { unicodeName } }: ZipRecord): ByteString | undefined {
  if (unicodeName === undefined) return undefined;
  return unicodeName.nameCrc === crc32(toBytes(name)) ? unicodeName.name : undefined;
}

/** `zip` gives what it reads from a pipe the mode of a pipe, so all other types count as files. */
function typeOf({ size, attributes }: ZipRecord, name: ByteString, unixMode: number): EntryType {
  if (name.endsWith('/')) return 'directory';
  const unixType = unixMode & UNIX_TYPES.mask;
  if (unixType === UNIX_TYPES.symlink) return 'symlink';
  const isMarked =
    unixType === 0
      ? (attributes & DOS_ATTRIBUTES.directory) !== 0
      : unixType === UNIX_TYPES.directory;
  return isMarked && size === 0 ? 'directory' : 'file';
}

function modeOf({ attributes }: ZipRecord, type: EntryType, unixMode: number): number {
  if (unixMode !== 0) return unixMode & 0o7777;
  if (type === 'directory') return 0o755;
  return attributes & DOS_ATTRIBUTES.readOnly ? 0o444 : 0o644;
}

function timeOf({ record, local }: ZipEntry): Time {
  const exact = record.extras.ntfsTime ?? local.extras.ntfsTime;
  if (exact !== undefined) return exact;
  const unix = record.extras.unixTime ?? local.extras.unixTime;
  if (unix === undefined) return { seconds: fromDosTime(record.date, record.time), nanos: 0 };
  // Only the DOS date tells a time before 1970 from one after 2038.
  return { seconds: dosYear(record.date) >= YEAR_PAST_31_BITS ? unix >>> 0 : unix, nanos: 0 };
}

function ambiguityOf({ record, local, overlaps }: ZipEntry): StoredHeader['ambiguity'] {
  if (overlaps) return 'overlap';
  if (record.name !== local.name || namesDiffer(unicodeNameOf(record), unicodeNameOf(local)))
    return 'local-name';
  // Where a descriptor follows, or zip64 was due, the local header may leave these open.
  const hasDescriptor = (local.flags & FLAGS.descriptor) !== 0;
  const agrees = (stated: number, real: number): boolean =>
    stated === real || stated === MOST_32 || (hasDescriptor && stated === 0);
  const isSame =
    record.method === local.method &&
    ((record.flags ^ local.flags) & FLAGS.encrypted) === 0 &&
    (hasDescriptor || record.crc === local.crc) &&
    agrees(local.size, record.size) &&
    agrees(local.packedSize, record.packedSize);
  return isSame ? undefined : 'local-fields';
}

function namesDiffer(one: ByteString | undefined, other: ByteString | undefined): boolean {
  return one !== undefined && other !== undefined && one !== other;
}
