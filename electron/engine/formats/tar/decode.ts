import { formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { byteString, type ByteString, isValidUtf8, NO_NAME } from '../../base/byte-string.js';
import { detached } from '../../base/detached.js';
import {
  hasContent,
  isDevice,
  isLink,
  NO_RECORDS,
  type PaxRecords,
  type StoredHeader,
} from '../../model/header.js';
import { beforeNul, type Recoder, withoutTrailingSlashes } from '../../model/name.js';
import { badHeader, pastLimit } from './faults.js';
import { formatOf, readFlag, readNumber, readText, repetitiveText } from './fields.js';
import {
  BLOCK_SIZE,
  type BlockFormat,
  padded,
  SPECIAL_FLAGS,
  STAR,
  TYPEFLAGS,
  typeOfFlag,
  USTAR,
  V7,
} from './layout.js';
import { parseTime, parseWhole } from './pax.js';

/**
 * Holds what the blocks before an entry's own header have said about it. The last of each kind
 * wins.
 */
export interface Extensions {
  pax: PaxRecords | undefined;
  longName: ByteString | undefined;
  longLink: ByteString | undefined;
}

export interface HeaderContext {
  readonly index: number;
  readonly headerOffset: number;
  /** The entry's own header block starts here, after any extensions. */
  readonly blockOffset: number;
  readonly globalPax: PaxRecords;
  readonly inheritedPax: PaxRecords;
  readonly recode: Recoder | undefined;
}

/** The reader still has to complete such a header with a sparse map and its bytes. */
export type DraftHeader = { -readonly [Key in keyof StoredHeader]: StoredHeader[Key] };

export function isValidSize(size: number): boolean {
  return Number.isSafeInteger(size) && size >= 0;
}

type RecordLookup = (keyword: string) => ByteString | undefined;

/** Gives a name from its pax record, if it has one, and else from the blocks. */
type NameLookup = (keyword: string, fromBlocks: ByteString) => ByteString;

const noRecord: RecordLookup = () => undefined;
const nameAsStored: NameLookup = (_keyword, fromBlocks) => fromBlocks;
const readUname = repetitiveText(USTAR.uname);
const readGname = repetitiveText(USTAR.gname);

/** A slice keeps the whole of its string in memory, for as long as anything remembers the name. */
function partOf(whole: ByteString, start: ByteString): ByteString {
  return whole.length - start.length > BLOCK_SIZE ? detached(start, start.length) : start;
}

function lookupIn(pax: PaxRecords, globalPax: PaxRecords): RecordLookup {
  return (keyword) => pax.get(keyword) ?? globalPax.get(keyword);
}

function namesFrom(record: RecordLookup, recode: Recoder | undefined): NameLookup {
  return (keyword, fromBlocks) => {
    const fromPax = record(keyword);
    if (fromPax === undefined) return recode?.(fromBlocks) ?? fromBlocks;
    const value = partOf(fromPax, beforeNul(fromPax));
    // Pax text is UTF-8, unless the archive says otherwise or its writer did not care.
    const isLegacy =
      recode !== undefined && (record('hdrcharset') === 'BINARY' || !isValidUtf8(value));
    return isLegacy ? recode(value) : value;
  };
}

/**
 * Folds a header block and its extensions into one header. Only a broken size is fatal, since the
 * next entry cannot be found without it; as in bsdtar, any other unreadable number counts as 0.
 */
export function decodeHeader(
  block: Buffer,
  extensions: Extensions,
  context: HeaderContext,
): DraftHeader {
  const { globalPax, blockOffset, recode } = context;
  const format = formatOf(block);
  const pax = extensions.pax ?? NO_RECORDS;
  const hasRecords = pax.size > 0 || globalPax.size > 0;
  const record: RecordLookup = hasRecords ? lookupIn(pax, globalPax) : noRecord;
  const name = hasRecords || recode !== undefined ? namesFrom(record, recode) : nameAsStored;

  const pathKeyword = hasRecords && pax.has('GNU.sparse.name') ? 'GNU.sparse.name' : 'path';
  const fullPath = name(pathKeyword, extensions.longName ?? pathIn(block, format));
  const path = partOf(fullPath, withoutTrailingSlashes(fullPath));
  const typeflag = readFlag(block, V7.typeflag);
  const flagType = typeOfFlag(typeflag);
  const isOldDirectory =
    flagType === 'file' && path !== fullPath && typeflag !== SPECIAL_FLAGS.sparseFile;
  const type = isOldDirectory ? 'directory' : flagType;
  const linkTarget = isLink(type)
    ? name('linkpath', extensions.longLink ?? readText(block, V7.linkname))
    : NO_NAME;
  checkPathLimits(path, context.headerOffset);
  checkPathLimits(linkTarget, context.headerOffset);

  const blockSize = readNumber(block, V7.size);
  const hasBody = hasContent(type) || typeflag === SPECIAL_FLAGS.dumpDirectory;
  const sizeRecord = record('size');
  const hasPaxSize = sizeRecord !== undefined && sizeRecord !== '';
  const storedSize = hasPaxSize ? parseWhole(sizeRecord) : hasBody ? blockSize : 0;
  if (!isValidSize(storedSize)) throw badHeader(blockOffset, 'has an impossible size');

  let ambiguity: StoredHeader['ambiguity'];
  if (hasPaxSize && (hasBody ? blockSize !== 0 && blockSize !== storedSize : storedSize > 0)) {
    ambiguity = 'pax-size';
  } else if (!hasBody && blockSize > 0 && flagType !== 'directory' && type !== 'hardlink') {
    // GNU tar skips a body here, and bsdtar does not.
    ambiguity = 'size-without-body';
  } else if (format === 'gnu' && extensions.longName === undefined && hasPrefixForTimes(block)) {
    ambiguity = 'gnu-prefix';
  }

  const hasNames = format !== 'v7';
  const hasDevice = hasNames && isDevice(type);
  const header: DraftHeader = {
    path,
    type,
    size: hasContent(type) ? storedSize : 0,
    mode: readNumber(block, V7.mode) & 0o7777,
    uid: readNumber(block, V7.uid) || 0,
    gid: readNumber(block, V7.gid) || 0,
    uname: name('uname', hasNames ? readUname(block) : NO_NAME),
    gname: name('gname', hasNames ? readGname(block) : NO_NAME),
    mtime: readNumber(block, V7.mtime) || 0,
    mtimeNanos: 0,
    linkTarget,
    deviceMajor: hasDevice ? readNumber(block, USTAR.devmajor) || 0 : 0,
    deviceMinor: hasDevice ? readNumber(block, USTAR.devminor) || 0 : 0,
    pax,
    sparse: undefined,
    index: context.index,
    format: extensions.pax === undefined ? format : 'pax',
    typeflag,
    globalPax,
    inheritedPax: context.inheritedPax,
    headerOffset: context.headerOffset,
    contentOffset: blockOffset + BLOCK_SIZE,
    storedSize,
    endOffset: blockOffset + BLOCK_SIZE + padded(storedSize),
    ambiguity,
    bytes: undefined,
  };
  if (hasRecords) applyNumberRecords(header, record);
  return header;
}

/**
 * Gives the size stated by an entry that should have no body, where GNU tar or bsdtar would skip
 * one. Neither does so for a directory, or for a hard link in a format older than POSIX.
 */
export function possibleBodySize(header: StoredHeader, block: Buffer): number {
  const { typeflag, type, format, pax, globalPax } = header;
  const isOldHardLink = type === 'hardlink' && (format === 'v7' || format === 'gnu');
  if (typeflag === TYPEFLAGS.directory || isOldHardLink) return 0;
  if (pax.has('size') || globalPax.has('size')) return 0;
  const size = readNumber(block, V7.size);
  return isValidSize(size) ? size : 0;
}

const NUMBER_RECORDS = [
  ['uid', 'uid'],
  ['gid', 'gid'],
  ['SCHILY.devmajor', 'deviceMajor'],
  ['SCHILY.devminor', 'deviceMinor'],
] as const;

/** An empty or unreadable record leaves the header's own value in force. */
function applyNumberRecords(header: DraftHeader, record: RecordLookup): void {
  for (const [keyword, field] of NUMBER_RECORDS) {
    const value = parseWhole(record(keyword));
    if (!Number.isNaN(value)) header[field] = value;
  }
  const time = parseTime(record('mtime') ?? '');
  if (time !== undefined) {
    header.mtime = time.seconds;
    header.mtimeNanos = time.nanos;
  }
}

/** Go before 1.8 wrote a ustar prefix where a GNU header has its times. */
function hasPrefixForTimes(block: Buffer): boolean {
  const first = block[USTAR.prefix.offset] ?? 0;
  const isBlankOrBase256 = first === 0 || first === 0x80 || first === 0xff;
  return !isBlankOrBase256 && !/^[0-7 ]{11}/.test(readText(block, USTAR.prefix));
}

function pathIn(block: Buffer, format: BlockFormat): ByteString {
  const name = readText(block, V7.name);
  if (format === 'v7' || format === 'gnu') return name;
  const prefix = readText(block, format === 'star' ? STAR.prefix : USTAR.prefix);
  return prefix === '' ? name : byteString(`${prefix}/${name}`);
}

/** Says what limit a path is past, if any. */
export function exceededPathLimit(path: ByteString): string | undefined {
  if (path.length > LIMITS.pathBytes) return `${LIMITS.pathBytes / 1024} KiB`;
  const isTooDeep =
    path.length > LIMITS.pathComponents && path.split('/').length > LIMITS.pathComponents;
  return isTooDeep ? `${formatCount(LIMITS.pathComponents)} components` : undefined;
}

function checkPathLimits(path: ByteString, offset: number): void {
  const limit = exceededPathLimit(path);
  if (limit !== undefined) throw pastLimit(offset, 'a path', limit);
}
