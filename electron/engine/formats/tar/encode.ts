import type { WriteFormat } from '../../../../shared/entry-kind.js';
import { mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import {
  byteString,
  type ByteString,
  isAscii,
  isValidUtf8,
  NO_NAME,
  quotedName,
  toBytes,
} from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import {
  hasContent,
  type Header,
  isLink,
  makeHeader,
  type PaxRecords,
} from '../../model/header.js';
import { dataSize } from '../../model/holes.js';
import { truncated } from '../../model/name.js';
import { splitForUstar, storedPath, type UstarName } from '../../model/ustar-names.js';
import { exceededPathLimit } from './decode.js';
import { fitsBase256, fitsOctal, writeChecksum, writeNumber, writeText } from './fields.js';
import {
  BLOCK_SIZE,
  type Field,
  MAGIC,
  MAGIC_AND_VERSION,
  padded,
  SPECIAL_FLAGS,
  TYPEFLAGS,
  USTAR,
} from './layout.js';
import { FIELD_KEYWORDS, formatRecords, formatTime, SPARSE_PREFIX } from './pax.js';
import { formatDataMap } from './sparse.js';

/**
 * Lists the numbers of a header, each with its field, its pax keyword and its name in a message.
 */
const NUMBERS = [
  { key: 'size', field: USTAR.size, keyword: 'size', what: 'size' },
  { key: 'uid', field: USTAR.uid, keyword: 'uid', what: 'user id' },
  { key: 'gid', field: USTAR.gid, keyword: 'gid', what: 'group id' },
  { key: 'mtime', field: USTAR.mtime, keyword: 'mtime', what: 'time' },
  { key: 'deviceMajor', field: USTAR.devmajor, keyword: 'SCHILY.devmajor', what: 'device number' },
  { key: 'deviceMinor', field: USTAR.devminor, keyword: 'SCHILY.devminor', what: 'device number' },
] as const;

/** Like a fraction of a second, these are dropped without a word by a format that has no room. */
const DISPENSABLE = /^(atime|ctime|LIBARCHIVE\.creationtime|SCHILY\.(dev|ino|nlink))$/;

/**
 * Gives all the blocks that come before an entry's data. `globalPax` is what the output has in
 * force: the entry overrides those records that would change it. Only `pax` can store a sparse map.
 */
export function encodeHeader(header: Header, format: WriteFormat, globalPax: PaxRecords): Buffer {
  const problem = impossibleValue(header);
  if (problem !== undefined) throw cannotEncode(header, `no tar format can hold ${problem}`);
  return format === 'pax' ? encodePax(header, globalPax) : encodeWithoutPax(header, format);
}

function impossibleValue(header: Header): string | undefined {
  for (const name of [header.path, header.linkTarget, header.uname, header.gname]) {
    if (name.includes('\0')) return 'a name with a NUL byte';
    const limit = exceededPathLimit(name);
    if (limit !== undefined) return `a name past the limit of ${limit}`;
  }
  for (const { key, what } of NUMBERS) {
    const value = header[key];
    if (!Number.isInteger(value) || (value < 0 && key !== 'mtime'))
      return `${value} as its ${what}`;
  }
  return header.type === 'other' && header.typeflag === undefined
    ? 'an entry without a type'
    : undefined;
}

function cannotEncode(header: Header, reason: string): TarsierError {
  return new TarsierError('cannot-encode', `Cannot store ${quotedName(header.path)}: ${reason}.`);
}

/** Gives the records that do not repeat a field or describe how the entry was stored before. */
function extraRecords(header: Header): Map<string, ByteString> {
  const records = new Map<string, ByteString>();
  for (const [keyword, value] of header.pax) {
    const isDerived =
      FIELD_KEYWORDS.has(keyword) ||
      keyword === 'hdrcharset' ||
      keyword.startsWith(SPARSE_PREFIX) ||
      NUMBERS.some((number) => number.keyword === keyword);
    if (!isDerived) records.set(keyword, value);
  }
  return records;
}

function encodePax(given: Header, globalPax: PaxRecords): Buffer {
  const records = extraRecords(given);
  const set = (keyword: string, value: string | number): void => {
    records.set(keyword, byteString(String(value)));
  };
  const setName = (keyword: string, name: ByteString): void => {
    set(keyword, name);
    if (!isValidUtf8(name)) set('hdrcharset', 'BINARY');
  };

  let header = given;
  let map: Buffer | undefined;
  if (given.sparse !== undefined) {
    map = formatDataMap({ size: given.size, extents: given.sparse });
    set('GNU.sparse.major', 1);
    set('GNU.sparse.minor', 0);
    setName('GNU.sparse.name', given.path);
    set('GNU.sparse.realsize', given.size);
    // An old reader extracts the map and the packed data, so they get a name of their own.
    const path = byteString(`GNUSparseFile.0/${asciiBase(given.path)}`);
    header = { ...given, path, size: map.length + dataSize(given) };
  }

  const path = storedPath(header);
  const split = splitForUstar(path);
  const text = (keyword: string, name: ByteString, fits: boolean): void => {
    // A ustar field has no encoding; only a pax record tells other systems that a name is UTF-8.
    if (!fits || globalPax.has(keyword) || (!isAscii(name) && isValidUtf8(name)))
      setName(keyword, name);
  };
  text('path', path, split !== undefined);
  if (isLink(header.type))
    text('linkpath', header.linkTarget, fitsText(header.linkTarget, USTAR.linkname));
  text('uname', header.uname, header.uname.length < USTAR.uname.length);
  text('gname', header.gname, header.gname.length < USTAR.gname.length);

  for (const { key, field, keyword } of NUMBERS) {
    const needsRecord = !fitsOctal(header[key], field) || globalPax.has(keyword);
    if (key === 'mtime' && (needsRecord || header.mtimeNanos !== 0)) {
      set(keyword, formatTime({ seconds: header.mtime, nanos: header.mtimeNanos }));
    } else if (needsRecord) set(keyword, header[key]);
  }

  const block = headerBlock(header, split ?? shortenForUstar(path), 'ustar');
  if (records.size === 0) return block;
  const data = formatRecords(records);
  if (data.length > LIMITS.extensionBytes) {
    throw cannotEncode(
      given,
      `its pax records are past the limit of ${mebibytes(LIMITS.extensionBytes)}`,
    );
  }
  const name = byteString(`PaxHeaders/${asciiBase(given.path)}`);
  const blocks = [extensionBlocks(name, SPECIAL_FLAGS.pax, data, 'ustar'), block];
  return Buffer.concat(map === undefined ? blocks : [...blocks, map]);
}

function encodeWithoutPax(header: Header, format: 'ustar' | 'gnu'): Buffer {
  const refuse = (what: string): TarsierError =>
    cannotEncode(header, `the ${format} format cannot hold its ${what}; use the pax format`);

  const fits = format === 'gnu' ? fitsBase256 : fitsOctal;
  for (const { key, field, what } of NUMBERS) if (!fits(header[key], field)) throw refuse(what);
  if (Math.max(header.uname.length, header.gname.length) > USTAR.uname.length)
    throw refuse('owner’s name');
  if ([...extraRecords(header).keys()].some((keyword) => !DISPENSABLE.test(keyword))) {
    throw refuse('pax records');
  }

  const path = storedPath(header);
  const linkFits = fitsText(header.linkTarget, USTAR.linkname);
  if (format === 'ustar') {
    const split = splitForUstar(path);
    if (split === undefined) throw refuse('long name');
    if (!linkFits) throw refuse('long link target');
    return headerBlock(header, split, 'ustar');
  }

  const long = (typeflag: string, name: ByteString): Buffer =>
    extensionBlocks(byteString('././@LongLink'), typeflag, toBytes(byteString(`${name}\0`)), 'gnu');
  return Buffer.concat([
    ...(linkFits ? [] : [long(SPECIAL_FLAGS.longLink, header.linkTarget)]),
    ...(fitsText(path, USTAR.name) ? [] : [long(SPECIAL_FLAGS.longName, path)]),
    headerBlock(header, { prefix: NO_NAME, name: path }, 'gnu'),
  ]);
}

function fitsText(name: ByteString, field: Field): boolean {
  return name.length <= field.length;
}

/**
 * Shortens a path for readers that know no pax. It keeps as many of the folders as fit, and the
 * start of the last name.
 */
function shortenForUstar(path: ByteString): UstarName {
  const cut = path.lastIndexOf('/', path.length - 2);
  const wholeFolders = path.lastIndexOf('/', Math.min(cut, USTAR.prefix.length));
  return {
    prefix: byteString(path.slice(0, Math.max(0, wholeFolders))),
    name: truncated(byteString(path.slice(cut + 1)), USTAR.name.length),
  };
}

function asciiBase(path: ByteString): string {
  const base = path.slice(path.lastIndexOf('/') + 1);
  return base.slice(0, 80).replace(/[^\w.-]|^\.\.$|^$/g, '_');
}

function extensionBlocks(
  name: ByteString,
  typeflag: string,
  data: Buffer,
  magic: keyof typeof MAGIC,
): Buffer {
  const header = makeHeader({ path: name, type: 'other', typeflag, size: data.length });
  const block = headerBlock(header, { prefix: NO_NAME, name }, magic);
  return Buffer.concat([block, data], BLOCK_SIZE + padded(data.length));
}

function headerBlock(
  header: Header,
  { prefix, name }: UstarName,
  magic: keyof typeof MAGIC,
): Buffer {
  const block = Buffer.allocUnsafe(BLOCK_SIZE).fill(0);
  writeText(block, USTAR.name, name);
  writeText(block, USTAR.prefix, prefix);
  writeNumber(block, USTAR.mode, header.mode & 0o7777);
  for (const { key, field } of NUMBERS) {
    const value = key === 'size' && !hasContent(header.type) ? 0 : header[key];
    // Where a pax record holds the number, the field holds 0, which no reader takes for a conflict.
    writeNumber(block, field, magic === 'gnu' || fitsOctal(value, field) ? value : 0);
  }
  writeText(
    block,
    USTAR.typeflag,
    header.type === 'other' ? (header.typeflag ?? '') : TYPEFLAGS[header.type],
  );
  writeText(block, USTAR.linkname, truncated(header.linkTarget, USTAR.linkname.length));
  writeText(block, MAGIC_AND_VERSION, MAGIC[magic]);
  writeText(block, USTAR.uname, header.uname);
  writeText(block, USTAR.gname, header.gname);
  writeChecksum(block);
  return block;
}
