// Turns cpio's "newc" format into tar. bsdtar could, but it loses the content of hard links on the
// way: cpio stores that with the last of a file's names, and tar with the first.
import type { EntryType } from '../../../shared/entry-kind.js';
import { LIMITS } from '../../../shared/limits.js';
import type { ByteSource } from '../base/byte-stream.js';
import { byteString, type ByteString, quotedName } from '../base/byte-string.js';
import type { Pace } from '../base/job.js';
import { type Header, makeHeader, NO_RECORDS } from '../model/header.js';
import { beforeNul, withoutTrailingSlashes } from '../model/name.js';
import { Cursor } from './tar/cursor.js';
import { encodeHeader } from './tar/encode.js';
import { badHeader, cutOff, pastLimit } from './tar/faults.js';
import { BLOCK_SIZE, padded } from './tar/layout.js';

const MAGIC = '070701';
/** The "crc" format differs only in that `check` holds the sum of a file's bytes. */
const MAGIC_WITH_SUMS = '070702';
/**
 * Each is eight hexadecimal digits. The name follows them, and then the data, both padded to four
 * bytes.
 */
const FIELDS = [
  'inode',
  'mode',
  'uid',
  'gid',
  'links',
  'mtime',
  'size',
  'diskMajor',
  'diskMinor',
  'deviceMajor',
  'deviceMinor',
  'nameSize',
  'check',
] as const;
const HEADER_SIZE = MAGIC.length + 8 * FIELDS.length;
const LAST_NAME = 'TRAILER!!!';

const TYPES: Readonly<Record<number, EntryType>> = {
  0o01: 'fifo',
  0o02: 'character-device',
  0o04: 'directory',
  0o06: 'block-device',
  0o10: 'file',
  0o12: 'symlink',
};

interface Member {
  readonly header: Header;
  readonly dataEnd: number;
  readonly checksum: number;
  /** All the names of one file share this key, where it has several. */
  readonly file: string | undefined;
}

/** `onEnd` hears how long the cpio archive was, once `source` has ended too. */
export async function* newcAsTar(
  source: ByteSource,
  onEnd?: (length: number) => void,
): AsyncGenerator<Buffer, undefined> {
  const cursor = new Cursor(source, 0);
  /** These map a file to the name that has its content, or else to the names that wait for that. */
  const holders = new Map<string, ByteString>();
  const waiting = new Map<string, Header[]>();

  for (let member; (member = await nextMember(cursor)) !== undefined;) {
    const { header, dataEnd, file } = member;
    const holder = file === undefined ? undefined : holders.get(file);
    if (holder !== undefined && header.size === 0) {
      yield linkTo(holder, header);
    } else if (file !== undefined && header.size === 0) {
      if (waiting.get(file)?.push(header) === undefined) waiting.set(file, [header]);
    } else {
      // A name that has content of its own stays a file, since inode numbers may have been cut
      // short.
      yield encodeHeader(header, 'pax', NO_RECORDS);
      for (let left = header.size; left > 0;) {
        const chunk = await cursor.piece(left);
        if (chunk === undefined) throw cutOff(cursor.position, quotedName(header.path));
        left -= chunk.length;
        yield chunk;
      }
      yield Buffer.alloc(padded(header.size) - header.size);
      if (file !== undefined) {
        holders.set(file, header.path);
        for (const link of waiting.get(file) ?? []) yield linkTo(header.path, link);
        waiting.delete(file);
      }
    }
    await cursor.skip(aligned(dataEnd));
  }

  // These files are empty under all their names.
  for (const [first, ...others] of waiting.values()) {
    if (first === undefined) continue;
    yield encodeHeader(first, 'pax', NO_RECORDS);
    for (const link of others) yield linkTo(first.path, link);
  }
  const length = cursor.position;
  await cursor.skip(Number.MAX_SAFE_INTEGER);
  onEnd?.(length);
  yield Buffer.alloc(2 * BLOCK_SIZE);
}

/** Gives the name of the first file that does not match its checksum, if the archive has any. */
export async function firstWrongChecksum(
  source: ByteSource,
  pace: Pace,
): Promise<ByteString | undefined> {
  const cursor = new Cursor(source, 0);
  if ((await cursor.peek(MAGIC.length)).toString('latin1') !== MAGIC_WITH_SUMS) return undefined;
  for (let member; (member = await nextMember(cursor)) !== undefined;) {
    const { header, dataEnd, checksum } = member;
    let sum = 0;
    for (
      let left = header.size, chunk;
      left > 0 && (chunk = await cursor.piece(left));
      left -= chunk.length
    ) {
      if (pace.due()) await pace.pause();
      for (const byte of chunk) sum = (sum + byte) >>> 0;
    }
    if (header.size > 0 && sum !== checksum) return header.path;
    await cursor.skip(aligned(dataEnd));
  }
  return undefined;
}

function linkTo(linkTarget: ByteString, header: Header): Buffer {
  return encodeHeader({ ...header, type: 'hardlink', linkTarget }, 'pax', NO_RECORDS);
}

function aligned(offset: number): number {
  return 4 * Math.ceil(offset / 4);
}

async function nextMember(cursor: Cursor): Promise<Member | undefined> {
  const start = cursor.position;
  const text = async (length: number): Promise<ByteString> => {
    if (length > LIMITS.pathBytes)
      throw pastLimit(start, 'a path', `${LIMITS.pathBytes / 1024} KiB`);
    const bytes = await cursor.gather(length);
    if (bytes.length < length) throw cutOff(cursor.position, 'a header');
    return byteString(bytes.toString('latin1'));
  };
  const digits = await text(HEADER_SIZE);
  if (
    ![MAGIC, MAGIC_WITH_SUMS].some((magic) => digits.startsWith(magic)) ||
    /[^\da-f]/i.test(digits)
  )
    throw badHeader(start, 'is not one of cpio’s');
  const field = (name: (typeof FIELDS)[number]): number => {
    const at = MAGIC.length + 8 * FIELDS.indexOf(name);
    return parseInt(digits.slice(at, at + 8), 16);
  };
  const name = beforeNul(await text(field('nameSize')));
  await cursor.skip(aligned(cursor.position));
  if (name === LAST_NAME) return undefined;

  const dataEnd = cursor.position + field('size');
  const type = TYPES[field('mode') >> 12] ?? 'other';
  const header = makeHeader({
    path: withoutTrailingSlashes(name),
    type,
    typeflag: 'Z',
    size: type === 'file' ? field('size') : 0,
    mode: field('mode') & 0o7777,
    uid: field('uid'),
    gid: field('gid'),
    mtime: field('mtime'),
    linkTarget: beforeNul(await text(type === 'symlink' ? field('size') : 0)),
    deviceMajor: field('deviceMajor'),
    deviceMinor: field('deviceMinor'),
  });
  const isShared = type === 'file' && field('links') > 1;
  return {
    header,
    dataEnd,
    checksum: field('check'),
    file: isShared ? `${field('diskMajor')} ${field('diskMinor')} ${field('inode')}` : undefined,
  };
}
