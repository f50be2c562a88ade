// This file encodes the records of a new zip.
import { isAscii, isUtf8 } from 'node:buffer';
import type { Header } from '../../model/header.js';
import { EXTRA_HEADER_SIZE } from './extras.js';
import {
  CENTRAL,
  type CommonField,
  DESCRIPTOR,
  DESCRIPTOR_64,
  DOS_ATTRIBUTES,
  encodeRecord,
  END,
  END_64,
  END_64_LOCATOR,
  EXTRAS,
  FLAGS,
  HOSTS,
  LOCAL,
  MOST_16,
  MOST_32,
  UNIX_TYPES,
} from './layout.js';
import { toDosTime, toNtfsTime } from './times.js';

/** Holds what the records say of an entry. Whatever is left out is zero. */
export interface EntryFacts {
  readonly name: Buffer;
  readonly method: number;
  readonly size: number;
  readonly packedSize: number;
  readonly crc?: number;
  /** The local header leaves the sizes and the CRC to a descriptor after the data. */
  readonly hasDescriptor?: boolean;
  readonly metadata?: Metadata;
}

export interface Metadata {
  readonly date: number;
  readonly time: number;
  readonly attributes: number;
  readonly extras: Buffer;
}

const NO_BYTES = Buffer.alloc(0);
const VERSIONS = { plain: 20, zip64: 45, own: 63 };
/** Deflate makes no data this much longer, so a smaller file is sure to need no zip64. */
const SAFE_SIZE = MOST_32 - MOST_32 / 256;

export function metadataOf(header: Header, zone: 'local' | 'utc'): Metadata {
  const { type, mode, mtime, mtimeNanos, uid, gid } = header;
  const isFolder = type === 'directory';
  const unixType = isFolder
    ? UNIX_TYPES.directory
    : type === 'symlink'
      ? UNIX_TYPES.symlink
      : UNIX_TYPES.file;
  const dos = isFolder ? DOS_ATTRIBUTES.directory : mode & 0o200 ? 0 : DOS_ATTRIBUTES.readOnly;
  const extras: Buffer[] = [];
  const fitsUnixTime = mtime === (mtime | 0);
  if (fitsUnixTime) {
    extras.push(extra(EXTRAS.unixTimes, 5, (data) => data.writeInt32LE(mtime, data.writeUInt8(1))));
  }
  const ticks =
    fitsUnixTime && mtimeNanos === 0
      ? undefined
      : toNtfsTime({ seconds: mtime, nanos: mtimeNanos });
  if (ticks !== undefined) {
    // It has an inner field of its own, with the times of change, access and creation.
    const times = extra(1, 24, (data) => [0, 8, 16].map((at) => data.writeBigUInt64LE(ticks, at)));
    extras.push(extra(EXTRAS.ntfsTimes, 4 + times.length, (data) => times.copy(data, 4)));
  }
  if ((uid > 0 || gid > 0) && [uid, gid].every((id) => id >= 0 && id <= MOST_32)) {
    extras.push(
      extra(EXTRAS.owner, 11, (data) => {
        data.set([1, 4]);
        data.writeUInt32LE(gid, data.writeUInt8(4, data.writeUInt32LE(uid, 2)));
      }),
    );
  }
  const attributes = (unixType | mode) * 0x10000 + dos;
  return { ...toDosTime(mtime, zone), attributes, extras: Buffer.concat(extras) };
}

export function localHeader(facts: EntryFacts): Buffer {
  const isWide = hasWideSizes(facts);
  const stated =
    facts.hasDescriptor === true ? { ...facts, crc: 0, size: 0, packedSize: 0 } : facts;
  const extras = extrasOf(facts, isWide ? [stated.size, stated.packedSize] : []);
  return encodeRecord(LOCAL, commonValues(stated, isWide, extras), facts.name, extras);
}

export function descriptor(facts: EntryFacts): Buffer {
  return encodeRecord(hasWideSizes(facts) ? DESCRIPTOR_64 : DESCRIPTOR, facts);
}

export function directoryRecord(facts: EntryFacts, localOffset: number): Buffer {
  const isFar = localOffset >= MOST_32;
  // Info-ZIP misreads a zip64 field with only an offset in it, if the entry before had wide sizes.
  const isWide = hasWideSizes(facts) || isFar;
  const wide = isWide ? [facts.size, facts.packedSize] : [];
  const extras = extrasOf(facts, isFar ? [...wide, localOffset] : wide);
  const values = {
    ...commonValues(facts, isWide, extras),
    madeBy: (HOSTS.unix << 8) | VERSIONS.own,
    externalAttributes: facts.metadata?.attributes ?? 0,
    localOffset: Math.min(localOffset, MOST_32),
  };
  return encodeRecord(CENTRAL, values, facts.name, extras);
}

export function endRecords(
  entries: number,
  directoryOffset: number,
  directorySize: number,
): Buffer {
  const few = Math.min(entries, MOST_16);
  const end = encodeRecord(END, {
    entriesOnDisk: few,
    entries: few,
    directorySize: Math.min(directorySize, MOST_32),
    directoryOffset: Math.min(directoryOffset, MOST_32),
  });
  if (entries < MOST_16 && Math.max(directoryOffset, directorySize) < MOST_32) return end;
  const wideEnd = encodeRecord(END_64, {
    ...{ entries, entriesOnDisk: entries, directorySize, directoryOffset },
    restSize: END_64.size - END_64.fields.madeBy.offset,
    madeBy: (HOSTS.unix << 8) | VERSIONS.own,
    versionNeeded: VERSIONS.zip64,
  });
  const locator = encodeRecord(END_64_LOCATOR, {
    endOffset: directoryOffset + directorySize,
    disks: 1,
  });
  return Buffer.concat([wideEnd, locator, end]);
}

function hasWideSizes({ size, packedSize }: EntryFacts): boolean {
  return size >= SAFE_SIZE || packedSize >= MOST_32;
}

function commonValues(
  facts: EntryFacts,
  isWide: boolean,
  extras: Buffer,
): Record<CommonField, number> {
  const { name, metadata } = facts;
  return {
    versionNeeded: isWide ? VERSIONS.zip64 : VERSIONS.plain,
    flags:
      (facts.hasDescriptor === true ? FLAGS.descriptor : 0) |
      (!isAscii(name) && isUtf8(name) ? FLAGS.utf8 : 0),
    method: facts.method,
    time: metadata?.time ?? 0,
    date: metadata?.date ?? 0,
    crc: facts.crc ?? 0,
    packedSize: isWide ? MOST_32 : facts.packedSize,
    size: isWide ? MOST_32 : facts.size,
    nameLength: name.length,
    extraLength: extras.length,
  };
}

function extrasOf({ metadata }: EntryFacts, wide: readonly number[]): Buffer {
  const own = metadata?.extras ?? NO_BYTES;
  if (wide.length === 0) return own;
  const zip64 = extra(EXTRAS.zip64, 8 * wide.length, (data) =>
    wide.map((value, index) => data.writeBigUInt64LE(BigInt(value), 8 * index)),
  );
  return Buffer.concat([zip64, own]);
}

function extra(id: number, length: number, fill: (data: Buffer) => unknown): Buffer {
  const bytes = Buffer.allocUnsafe(EXTRA_HEADER_SIZE + length).fill(0);
  bytes.writeUInt16LE(length, bytes.writeUInt16LE(id));
  fill(bytes.subarray(EXTRA_HEADER_SIZE));
  return bytes;
}
