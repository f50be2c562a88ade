// Starts inflating at a block boundary, which may lie at any bit of a byte.
import type { Inflater } from './inflater.js';
import { Trailer } from './member.js';

export interface Boundary {
  /** This byte comes just before the seek point's offset. */
  readonly lastByte: number;
  /** This many high bits of `lastByte` belong to the block that follows. */
  readonly bits: number;
  /** Holds the member's trailer as far as here, so that a resumed read still checks the CRC. */
  readonly trailer: Uint8Array;
  readonly window: Uint8Array;
}

/** Leaves the trailer blank, for `verify` to fill in. */
export function encodeBoundary({ lastByte, bits, window }: Omit<Boundary, 'trailer'>): Uint8Array {
  return Buffer.concat([Uint8Array.of(lastByte, bits), Buffer.alloc(Trailer.BYTES), window]);
}

/** The trailer and the window are views of `state`. */
export function decodeBoundary(state: Uint8Array): Boundary {
  const [lastByte = 0, bits = 0] = state;
  const windowStart = 2 + Trailer.BYTES;
  return {
    lastByte,
    bits,
    trailer: state.subarray(2, windowStart),
    window: state.subarray(windowStart),
  };
}

/** Lists fields in the order they are read, each as a value and its width in bits. */
type Fields = readonly (readonly [value: number, width: number])[];

/**
 * These 10 bits say that the block is not final and has fixed codes, and then give the end code.
 */
const EMPTY_FIXED_BLOCK: Fields = [
  [0b010, 3],
  [0, 7],
];

/** A dynamic block lists the lengths of its code length codes in this order. */
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** This block takes 93 bits, and serves where an odd number of bits is needed. */
const EMPTY_DYNAMIC_BLOCK: Fields = [
  [0b100, 3], // The block is not final, and has dynamic codes.
  [0, 10], // It has 257 literal and length codes, and one distance code.
  [15, 4], // It has 19 code length codes, of which two are in use: "1", and "a run of zeros".
  ...CODE_LENGTH_ORDER.map((symbol) => [symbol === 1 || symbol === 18 ? 1 : 0, 3] as const),
  [(127 << 1) | 1, 8], // The first 138 literals have no codes.
  [(107 << 1) | 1, 8], // The other 118 literals have none either.
  [0, 2], // The end code and the distance code are one bit long.
  [0, 1], // The end code closes the block.
];

/**
 * Puts a new inflater at the boundary. Node does not offer zlib's `inflatePrime`, so the odd bits
 * are fed after empty blocks that round them up to whole bytes. Shifting the input instead would
 * break stored blocks, which are aligned to its bytes.
 */
export async function prime(inflater: Inflater, lastByte: number, bits: number): Promise<void> {
  const fields = [...(bits % 2 === 1 ? EMPTY_DYNAMIC_BLOCK : [])];
  const widthSoFar = (): number => fields.reduce((sum, [, width]) => sum + width, 0);
  while ((widthSoFar() + bits) % 8 !== 0) fields.push(...EMPTY_FIXED_BLOCK);
  fields.push([lastByte >> (8 - bits), bits]);

  const packed = fields.reduceRight(
    (rest, [value, width]) => (rest << BigInt(width)) | BigInt(value),
    0n,
  );
  const bytes = Array.from({ length: widthSoFar() / 8 }, (_, index) =>
    Number((packed >> BigInt(8 * index)) & 0xffn),
  );
  await inflater.step(Buffer.from(bytes), Buffer.alloc(1));
}
