import type { BlockEncoder } from '../codec.js';
import { laneEncoder, Lanes } from '../lanes.js';
import { libzstd } from './libzstd.js';

const FRAME_BYTES = 8 * 1024 * 1024;

/** Independent frames, each of which is a seek point. */
export function createEncoder(level: number): BlockEncoder {
  // A missing addon is better found here than by a thread, after part of the work.
  libzstd();
  return laneEncoder(new Lanes('zstd-encoder', level <= 8 ? 4 : 2, level), FRAME_BYTES);
}
