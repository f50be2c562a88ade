// This file reads and writes the fields of a header block: text, numbers and the checksum.

import { byteString, type ByteString, NO_NAME } from '../../base/byte-string.js';
import { BLOCK_SIZE, type BlockFormat, type Field, STAR, USTAR, V7 } from './layout.js';

const SPACE = 0x20;
const DIGIT_ZERO = 0x30;

/** Text ends at the first NUL, or fills its field. */
export function readText(block: Buffer, { offset, length }: Field): ByteString {
  let end = offset;
  while (end < offset + length && block[end] !== 0) end++;
  return end === offset ? NO_NAME : byteString(block.toString('latin1', offset, end));
}

/**
 * Reads a field that seldom changes from one entry to the next, such as the owner's name. Comparing
 * a few bytes is several times quicker than making a string of them.
 */
export function repetitiveText(field: Field): (block: Buffer) => ByteString {
  let last = NO_NAME;
  return (block) => {
    const isSame = block[field.offset + last.length] === 0 && holds(block, field.offset, last);
    return isSame ? last : (last = readText(block, field));
  };
}

export function readFlag(block: Buffer, { offset }: Field): string {
  return String.fromCharCode(block[offset] ?? 0);
}

/** A blank field is 0, and one that holds something other than a number is NaN. */
export function readNumber(block: Buffer, { offset, length }: Field): number {
  const end = offset + length;
  const first = block[offset] ?? 0;
  if (first & 0x80) return readBase256(block.subarray(offset, end));

  // Some old tars let the terminator of a full field spill into the next one.
  let at = first === 0 ? offset + 1 : offset;
  while (at < end && block[at] === SPACE) at++;
  let value = 0;
  for (; at < end; at++) {
    const byte = block[at] ?? 0;
    if ((byte & 0xf8) !== DIGIT_ZERO) return byte === 0 || byte === SPACE ? value : NaN;
    value = value * 8 + (byte & 7);
  }
  return value;
}

/** Reads big-endian two's complement, in all the bits but the first. */
function readBase256(bytes: Buffer): number {
  return Number(BigInt.asIntN(bytes.length * 8 - 1, BigInt(`0x${bytes.toString('hex')}`)));
}

/**
 * Holds the first number that is too large for each count of octal digits. Working these out each
 * time would cost a twentieth of creating an archive.
 */
const OCTAL_LIMITS = Array.from({ length: 12 }, (_, digits) => 8 ** digits);

export function fitsOctal(value: number, { length }: Field): boolean {
  return value >= 0 && value < (OCTAL_LIMITS[length - 1] ?? 0);
}

export function fitsBase256(value: number, { length }: Field): boolean {
  return Math.abs(value) < 256 ** (length - 1);
}

/** Writes octal where that fits, and else base-256. The block must be zeroed. */
export function writeNumber(block: Buffer, field: Field, value: number): void {
  const { offset, length } = field;
  if (fitsOctal(value, field)) {
    for (let at = offset + length - 2, rest = value; at >= offset; at--) {
      block[at] = DIGIT_ZERO + (rest & 7);
      rest = Math.floor(rest / 8);
    }
    return;
  }
  const bits = BigInt.asUintN(length * 8, BigInt(value)) | (1n << BigInt(length * 8 - 1));
  block.write(bits.toString(16), offset, length, 'hex');
}

/** For text up to this length, a loop is quicker than a call into Node. */
const SHORT_TEXT = 16;

/** Cuts what does not fit. The block must be zeroed. */
export function writeText(block: Buffer, { offset, length }: Field, bytes: string): void {
  const count = Math.min(bytes.length, length);
  if (count > SHORT_TEXT) block.write(bytes, offset, length, 'latin1');
  else for (let at = 0; at < count; at++) block[offset + at] = bytes.charCodeAt(at);
}

const words = new Uint32Array(BLOCK_SIZE / 4);
const wordBytes = new Uint8Array(words.buffer);

/**
 * Sums a block's bytes, with the checksum field taken as spaces. Adding four bytes at a time in two
 * 16-bit lanes makes this, the reader's hottest loop, three times faster.
 */
export function computeChecksum(block: Buffer): number {
  wordBytes.set(block);
  words[V7.checksum.offset / 4] = words[V7.checksum.offset / 4 + 1] = 0x20202020;
  let even = 0;
  let odd = 0;
  for (let at = 0; at < BLOCK_SIZE / 4; at++) {
    const word = words[at] ?? 0;
    even += word & 0x00ff00ff;
    odd += (word >>> 8) & 0x00ff00ff;
  }
  return (even & 0xffff) + (even >>> 16) + (odd & 0xffff) + (odd >>> 16);
}

/** Sun and HP-UX tars summed signed bytes, so both sums are accepted. */
export function hasValidChecksum(block: Buffer): boolean {
  const stored = readNumber(block, V7.checksum);
  if (!(stored > 0)) return false;
  const unsigned = computeChecksum(block);
  return (
    stored === unsigned || stored === unsigned - 256 * block.filter((byte) => byte > 127).length
  );
}

/** By custom the checksum has one digit less, and ends in a NUL and a space. */
const CHECKSUM_DIGITS: Field = { ...V7.checksum, length: V7.checksum.length - 1 };

export function writeChecksum(block: Buffer): void {
  writeNumber(block, CHECKSUM_DIGITS, computeChecksum(block));
  block[CHECKSUM_DIGITS.offset + CHECKSUM_DIGITS.length] = SPACE;
}

const ZEROS = Buffer.alloc(64 * 1024);

export function isAllZeros(bytes: Buffer): boolean {
  for (let at = 0; at < bytes.length; at += ZEROS.length) {
    const length = Math.min(ZEROS.length, bytes.length - at);
    if (ZEROS.compare(bytes, at, at + length, 0, length) !== 0) return false;
  }
  return true;
}

function holds(block: Buffer, offset: number, text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    if (block[offset + at] !== text.charCodeAt(at)) return false;
  }
  return true;
}

export function formatOf(block: Buffer): BlockFormat {
  if (holds(block, USTAR.magic.offset, 'ustar  ')) return 'gnu';
  if (!holds(block, USTAR.magic.offset, 'ustar')) return 'v7';
  // Star's "xustar" variant has no trailer, and is known by the two times after its short prefix.
  const hasStarTimes =
    block[STAR.atime.offset - 1] === 0 &&
    block[STAR.ctime.offset - 1] === SPACE &&
    block[STAR.ctime.offset + STAR.ctime.length - 1] === SPACE;
  return hasStarTimes || holds(block, STAR.trailer.offset, 'tar\0') ? 'star' : 'ustar';
}
