// This file has the patterns by which the start of a compressed stream is recognised.

/** Says whether something starts at `at`. Near the end of the input, few bytes may follow it. */
export type BytePattern = (bytes: Buffer, at: number) => boolean;

/** No pattern of a stream's start looks at more bytes than this. */
export const MAGIC_BYTES = 13;

/**
 * Matches any of these magic numbers, given in hex with `?` for any digit. Input that ends within
 * one matches too, from its second byte on: that is a stream which was cut off.
 */
export function magic(...patterns: string[]): BytePattern {
  const tests = patterns.map((pattern): BytePattern => {
    const values = Buffer.from(pattern.replaceAll('?', '0'), 'hex');
    const masks = Buffer.from(pattern.replace(/\w/g, 'f').replaceAll('?', '0'), 'hex');
    return (bytes, at) => {
      const length = Math.min(values.length, bytes.length - at);
      for (let index = 0; index < length; index++) {
        if (((bytes[at + index] ?? 0) & (masks[index] ?? 0)) !== values[index]) return false;
      }
      return length >= 2;
    };
  });
  return tests.reduce((first, next) => (bytes, at) => first(bytes, at) || next(bytes, at));
}

/** Both zstd and lz4 allow frames of data for other programs, which start with this. */
export const SKIPPABLE_FRAME = '5?2a4d18';

/**
 * The lzma format has no magic number, so this asks whether an encoder would write such a header.
 */
export function isLzmaHeader(bytes: Buffer, at: number): boolean {
  if (bytes.length - at < MAGIC_BYTES || bytes.readUInt8(at) >= 9 * 5 * 5) return false;
  const dictionary = bytes.readUInt32LE(at + 1);
  const sizeHigh = bytes.readInt32LE(at + 9);
  const isRound = /^(11?0{11,}|1{32})$/.test(dictionary.toString(2));
  const isUnknownSize = sizeHigh === -1 && bytes.readInt32LE(at + 5) === -1;
  return isRound && (isUnknownSize || (sizeHigh >= 0 && sizeHigh < 64));
}
