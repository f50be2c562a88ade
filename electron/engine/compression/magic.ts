import type { Compression, ExternalCompression } from '../../../shared/compression.js';
import type { Signature } from './input-window.js';

/** How many bytes a signature in `STREAM_STARTS` looks at. */
export const MAGIC_BYTES = 13;

/**
 * A magic number in hex, where `?` is any digit. Input that ends within it matches too, from its
 * second byte on: that is a stream which was cut off.
 */
function magic(pattern: string): Signature {
  const values = Buffer.from(pattern.replaceAll('?', '0'), 'hex');
  const masks = Buffer.from(pattern.replace(/\w/g, 'f').replaceAll('?', '0'), 'hex');
  return (bytes, at) => {
    const length = Math.min(values.length, bytes.length - at);
    for (let index = 0; index < length; index++) {
      if (((bytes[at + index] ?? 0) & (masks[index] ?? 0)) !== values[index]) return false;
    }
    return length >= 2;
  };
}

function either(first: Signature, second: Signature): Signature {
  return (bytes, at) => first(bytes, at) || second(bytes, at);
}

/** Data for other programs, which zstd and lz4 both allow between frames. */
const skippableFrame = magic('5?2a4d18');

/** The format has no magic number, so this asks whether an encoder would write such a header. */
function lzmaHeader(bytes: Buffer, at: number): boolean {
  if (bytes.length - at < MAGIC_BYTES || bytes.readUInt8(at) >= 9 * 5 * 5) return false;
  const dictionary = bytes.readUInt32LE(at + 1);
  const sizeHigh = bytes.readInt32LE(at + 9);
  const isRound = /^(11?0{11,}|1{32})$/.test(dictionary.toString(2));
  const isUnknownSize = sizeHigh === -1 && bytes.readInt32LE(at + 5) === -1;
  return isRound && (isUnknownSize || (sizeHigh >= 0 && sizeHigh < 64));
}

export const STREAM_STARTS: Readonly<Record<Compression | ExternalCompression, Signature>> = {
  gzip: magic('1f8b08'),
  xz: magic('fd377a585a00'),
  zstd: either(magic('28b52ffd'), skippableFrame),
  bzip2: magic('425a683?'),
  lz4: either(magic('04224d18'), magic('02214c18')),
  lzip: magic('4c5a4950'),
  lzop: magic('894c5a4f000d0a1a0a'),
  compress: magic('1f9d'),
  lzma: lzmaHeader,
};

/** The compression of the data that starts with `head`. */
export function detect(head: Buffer): Compression | ExternalCompression | undefined {
  let at = 0;
  while (at + 8 <= head.length && skippableFrame(head, at)) at += 8 + head.readUInt32LE(at + 4);
  if (STREAM_STARTS.lz4(head, at)) return 'lz4';
  const formats = Object.keys(STREAM_STARTS) as (keyof typeof STREAM_STARTS)[];
  return formats.find((format) => STREAM_STARTS[format](head, 0));
}
