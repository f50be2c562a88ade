// A bzip2 stream is "BZh9", blocks and an end, which are not aligned to bytes. Nothing states a
// block's length: each begins with a 48-bit marker and a CRC, and so does the end.

export const BLOCK_MARKER = 0x314159265359;
export const END_MARKER = 0x177245385090;
export const MARKER_BITS = 48;
export const CRC_BITS = 32;
/** A marker can touch at most this many bytes. */
export const MARKER_SPAN = 7;

const MARKERS = [BLOCK_MARKER, END_MARKER];
/** This header states the largest block size, which fits the blocks of every stream. */
const STREAM_HEADER = Buffer.from('BZh9');

/** Reads up to 53 bits, highest first. */
export function readBits(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let bit = start; bit < start + count; bit++) {
    value = value * 2 + (((bytes[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
  }
  return value;
}

function writeBits(bytes: Uint8Array, start: number, count: number, value: number): void {
  for (let index = 0; index < count; index++) {
    const bit = start + index;
    const mask = 0x80 >> (bit & 7);
    const others = (bytes[bit >> 3] ?? 0) & ~mask;
    bytes[bit >> 3] =
      Math.floor(value / 2 ** (count - 1 - index)) % 2 === 1 ? others | mask : others;
  }
}

/** Marks the pairs of bytes that can follow the byte in which a marker starts. Very few can. */
const MAY_FOLLOW = new Uint8Array(0x10000);
for (const marker of MARKERS) {
  for (let shift = 0; shift < 8; shift++)
    MAY_FOLLOW[Math.floor(marker / 2 ** (24 + shift)) % 0x10000] = 1;
}

/**
 * Gives the first bit of the byte `at`, not before `from`, at which a marker starts, or else -1.
 */
export function markerInByte(bytes: Uint8Array, at: number, from = 0): number {
  if (MAY_FOLLOW[((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0)] === 0) return -1;
  const last = Math.min(at * 8 + 7, bytes.length * 8 - MARKER_BITS);
  for (let bit = Math.max(at * 8, from); bit <= last; bit++) {
    if (MARKERS.includes(readBits(bytes, bit, MARKER_BITS))) return bit;
  }
  return -1;
}

export function findMarker(bytes: Uint8Array, from: number): number {
  for (let at = from >> 3; at < bytes.length - 2; at++) {
    const bit = markerInByte(bytes, at, from);
    if (bit !== -1) return bit;
  }
  return -1;
}

/** Gives the bits from which the rest of `bytes` could be a marker that was cut off. */
export function cutMarkers(bytes: Uint8Array): number[] {
  const end = bytes.length * 8;
  const lengths = Array.from({ length: MARKER_BITS }, (_, index) => MARKER_BITS - 1 - index);
  const isStartOfMarker = (length: number): boolean => {
    const rest = readBits(bytes, end - length, length);
    return MARKERS.some((marker) => Math.floor(marker / 2 ** (MARKER_BITS - length)) === rest);
  };
  return lengths.filter(isStartOfMarker).map((length) => end - length);
}

/** Writes a stream that holds only the block between two bits, and gives its length. */
export function wrapBlock(bytes: Uint8Array, start: number, end: number, into: Uint8Array): number {
  into.set(STREAM_HEADER);
  const first = start >> 3;
  const shift = start & 7;
  const length = Math.ceil((end - start) / 8);
  for (let index = 0; index < length; index++) {
    const pair = ((bytes[first + index] ?? 0) << 8) | (bytes[first + index + 1] ?? 0);
    into[STREAM_HEADER.length + index] = pair >> (8 - shift);
  }
  // The CRC of a stream with one block is that block's.
  const endAt = STREAM_HEADER.length * 8 + end - start;
  writeBits(into, endAt, MARKER_BITS, END_MARKER);
  writeBits(into, endAt + MARKER_BITS, CRC_BITS, readBits(bytes, start + MARKER_BITS, CRC_BITS));
  return Math.ceil((endAt + MARKER_BITS + CRC_BITS) / 8);
}
