// This file tells the zeros that fill up an archive's last record from those of a download that
// stopped. Tar does not store its record size, so this is a matter of what is likely.
import { BLOCK_SIZE } from './layout.js';

/** Tar fills up its last record, which has this size unless another is asked for. */
export const USUAL_RECORD_SIZE = 20 * BLOCK_SIZE;

/** People often ask for these numbers of blocks in a record, besides the powers of two. */
const ROUND_FACTORS = [40, 60, 96, 100, 112, 126, 200, 1000, 2000];
const POWERS_OF_TWO = Array.from({ length: 9 }, (_, step) => 32 << step);
const COMMON_FACTORS = [...ROUND_FACTORS, ...POWERS_OF_TWO];

/** bsdtar takes any factor up to 8,192. GNU tar takes more, and there people choose round ones. */
function* possibleFactors(): Generator<number> {
  for (let factor = 1; factor <= 8192; factor++) yield factor;
  for (let thousands = 9; thousands <= 2048; thousands++)
    yield* [thousands * 1000, thousands * 1024];
}

/** Nobody writes an archive without entries in larger records than this. */
const LARGEST_EMPTY = 128 * BLOCK_SIZE;

/** Many files end in a few zeros, such as programs and zip archives, but few end in this many. */
export const TAIL_BYTES = 32;

/** Counts the zeros that end some data, up to a tail's worth, from the count before `more`. */
export function zerosAtEnd(before: number, more: Buffer): number {
  let zeros = 0;
  while (zeros < TAIL_BYTES && more[more.length - 1 - zeros] === 0) zeros++;
  return zeros === more.length ? before + zeros : zeros;
}

/**
 * Says whether the zeros from `start` to `end` are no more than an end marker and the rest of a
 * record. Where they begin inside the last entry's data, only a common record size excuses them.
 */
export function isPadding(start: number, end: number, beginsInData: boolean): boolean {
  const filling = end - start - 2 * BLOCK_SIZE;
  if (filling < USUAL_RECORD_SIZE) return true;
  if (start === 0 && end > LARGEST_EMPTY) return false;
  for (const factor of beginsInData ? COMMON_FACTORS : possibleFactors()) {
    const size = factor * BLOCK_SIZE;
    if (filling < size && end % size === 0) return true;
  }
  return false;
}
