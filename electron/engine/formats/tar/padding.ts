import { BLOCK_SIZE } from './layout.js';

/** Tar fills up its last record, which has this size unless another is asked for. */
export const USUAL_RECORD_SIZE = 20 * BLOCK_SIZE;

/** People ask for these numbers of blocks in a record, besides the powers of two. */
const ROUND_FACTORS = [40, 60, 96, 100, 112, 126, 200, 1000, 2000];
const POWERS_OF_TWO = Array.from({ length: 9 }, (_, step) => 32 << step);
const RECORD_SIZES = [...ROUND_FACTORS, ...POWERS_OF_TWO].map((blocks) => blocks * BLOCK_SIZE);

/** Nobody writes an archive without entries in larger records than this. */
const LARGEST_EMPTY = 128 * BLOCK_SIZE;

/**
 * Says whether the zeros from `start` to `end` are no more than an end marker and the rest of a
 * record.
 */
export function isPadding(start: number, end: number): boolean {
  const filling = end - start - 2 * BLOCK_SIZE;
  if (filling < USUAL_RECORD_SIZE) return true;
  if (start === 0 && end > LARGEST_EMPTY) return false;
  return RECORD_SIZES.some((size) => filling < size && end % size === 0);
}
