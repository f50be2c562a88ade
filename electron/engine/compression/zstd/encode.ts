import type { BlockEncoder } from '../codec.js';
import { laneEncoder, Lanes } from '../lanes.js';
import { zstdLibrary } from './library.js';
import { programEncoder } from './program.js';

const FRAME_BYTES = 8 * 1024 * 1024;

/** Writes independent frames, each of which is a seek point. */
export async function createEncoder(level: number): Promise<BlockEncoder> {
  if (zstdLibrary() === undefined) return programEncoder(level, FRAME_BYTES);
  return laneEncoder(new Lanes('zstd-encoder', level <= 8 ? 4 : 2, level), FRAME_BYTES);
}
