import type { BlockEncoder } from '../codec.js';
import { laneEncoder, Lanes } from '../lanes.js';

const MOST_LANES = 6;

/** Writes a stream for each block, as pbzip2 writes. */
export function createEncoder(level: number): BlockEncoder {
  // A level is a block size in units of 100,000 bytes, of which the library fills all but 19.
  return laneEncoder(new Lanes('bzip2-encoder', MOST_LANES, level), level * 100_000 - 20);
}
