// This file holds the byte layout of a zip's records, as PKWARE's APPNOTE gives it. These tables
// drive the parser, the writer and the Header tab alike. Every number is little-endian.

export interface Field {
  readonly offset: number;
  readonly length: number;
}

/** Describes the fixed part of a record. */
export interface Layout<Name extends string> {
  readonly signature: number;
  readonly size: number;
  readonly fields: Readonly<Record<Name | 'signature', Field>>;
}

function layout<Name extends string>(
  signature: number,
  lengths: Record<Name, 2 | 4 | 8>,
): Layout<Name> {
  let size = 0;
  const fields = Object.entries<number>({ signature: 4, ...lengths }).map(([name, length]) => {
    size += length;
    return [name, { offset: size - length, length }];
  });
  return { signature, size, fields: Object.fromEntries(fields) as Layout<Name>['fields'] };
}

/** A local header and a directory record both have these, in this order. */
const COMMON = {
  versionNeeded: 2,
  flags: 2,
  method: 2,
  time: 2,
  date: 2,
  crc: 4,
  packedSize: 4,
  size: 4,
  nameLength: 2,
  extraLength: 2,
} as const;

export type CommonField = keyof typeof COMMON;

/** A local header stands before an entry's data. The name and the extra fields follow it. */
export const LOCAL = layout(0x04034b50, COMMON);

/**
 * The directory has such a record for each entry. The name, the extra fields and a comment follow
 * it.
 */
export const CENTRAL = layout(0x02014b50, {
  madeBy: 2,
  ...COMMON,
  commentLength: 2,
  disk: 2,
  internalAttributes: 2,
  externalAttributes: 4,
  localOffset: 4,
});

/**
 * A descriptor follows the data of an entry whose writer could not go back to fill in the local
 * header.
 */
export const DESCRIPTOR = layout(0x08074b50, { crc: 4, packedSize: 4, size: 4 });
export const DESCRIPTOR_64 = layout(0x08074b50, { crc: 4, packedSize: 8, size: 8 });

/** This record ends the file, but for a comment. */
export const END = layout(0x06054b50, {
  disk: 2,
  directoryDisk: 2,
  entriesOnDisk: 2,
  entries: 2,
  directorySize: 4,
  directoryOffset: 4,
  commentLength: 2,
});

export const END_64 = layout(0x06064b50, {
  restSize: 8,
  madeBy: 2,
  versionNeeded: 2,
  disk: 4,
  directoryDisk: 4,
  entriesOnDisk: 8,
  entries: 8,
  directorySize: 8,
  directoryOffset: 8,
});

/** This record stands right before `END`, and says where `END_64` is. */
export const END_64_LOCATOR = layout(0x07064b50, { disk: 4, endOffset: 8, disks: 4 });

/** A digital signature may close the directory. */
export const DIRECTORY_SIGNATURE = 0x05054b50;

/** A field that is all ones has its real value in a zip64 record. */
export const MOST_16 = 0xffff;
export const MOST_32 = 0xffffffff;

export const FLAGS = { encrypted: 0x1, descriptor: 0x8, strongEncryption: 0x40, utf8: 0x800 };

export const METHODS = { stored: 0, deflate: 8, deflate64: 9, aes: 99 };

const METHOD_NAMES: Readonly<Record<number, string>> = {
  0: 'Stored',
  1: 'Shrink',
  2: 'Reduce',
  3: 'Reduce',
  4: 'Reduce',
  5: 'Reduce',
  6: 'Implode',
  8: 'Deflate',
  9: 'Deflate64',
  10: 'PKWARE DCL',
  12: 'bzip2',
  14: 'LZMA',
  20: 'zstd',
  93: 'zstd',
  94: 'MP3',
  95: 'xz',
  96: 'JPEG',
  97: 'WavPack',
  98: 'PPMd',
  99: 'AES',
};

export function methodName(method: number): string {
  return METHOD_NAMES[method] ?? `method ${method}`;
}

export const EXTRAS = {
  zip64: 0x0001,
  ntfsTimes: 0x000a,
  pkwareUnix: 0x000d,
  unixTimes: 0x5455,
  oldUnix: 0x5855,
  unicodeName: 0x7075,
  owner16: 0x7855,
  owner: 0x7875,
  aes: 0x9901,
};

/** The high byte of `madeBy` names the system, which says what the external attributes mean. */
export const HOSTS = { dos: 0, unix: 3, hpfs: 6, ntfs: 10, windows: 11, vfat: 14, macOS: 19 };

export const DOS_ATTRIBUTES = { readOnly: 0x1, directory: 0x10 };

/** On Unix, the high half of the external attributes is the file's whole mode. */
export const UNIX_TYPES = { mask: 0o170000, file: 0o100000, directory: 0o40000, symlink: 0o120000 };

/** The record begins at `start` in `bytes`. */
export function readField(bytes: Buffer, { offset, length }: Field, start = 0): number {
  const at = start + offset;
  if (length === 2) return bytes.readUInt16LE(at);
  return length === 4 ? bytes.readUInt32LE(at) : Number(bytes.readBigUInt64LE(at));
}

/** Says whether `bytes` begin with the whole fixed part of such a record. */
export function startsRecord(bytes: Buffer, { signature, size }: Layout<never>): boolean {
  return bytes.length >= size && bytes.readUInt32LE(0) === signature;
}

export function signatureBytes({ signature }: Layout<never>): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(signature);
  return bytes;
}

/** Gives a record, with zero in each field that `values` leaves out, and `tail` after it. */
export function encodeRecord<Name extends string>(
  { signature, size, fields }: Layout<Name>,
  values: Partial<Record<NoInfer<Name>, number>>,
  ...tail: readonly Buffer[]
): Buffer {
  const bytes = Buffer.allocUnsafe(tail.reduce((sum, part) => sum + part.length, size));
  bytes.writeUInt32LE(signature);
  for (const name in fields) {
    if (name === 'signature') continue;
    const { offset, length } = fields[name as Name];
    const value = values[name as Name] ?? 0;
    if (length === 8) bytes.writeBigUInt64LE(BigInt(value), offset);
    else bytes.writeUIntLE(value, offset, length);
  }
  tail.reduce((at, part) => at + part.copy(bytes, at), size);
  return bytes;
}
