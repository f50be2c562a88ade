import type { BlockEncoder } from '../codec.js';
import { laneEncoder, Lanes } from '../lanes.js';
import {
  indexAndFooter,
  type IndexRecord,
  onlyBlock,
  streamHeader,
  WRITTEN_CHECK,
} from './container.js';

/**
 * An encoder takes about ten times its block. Up to the default level, two of them stay within
 * the memory of a streaming job. The levels above differ only in how far back they look, so they
 * get longer blocks, and the memory that goes with them.
 */
const BLOCK_MIB = [4, 4, 4, 4, 4, 4, 4, 12, 24, 32];

/** Writes one stream of independent blocks, each of which is a seek point. */
export function createEncoder(level: number): BlockEncoder {
  const lanes = new Lanes('xz-encoder', level <= 2 ? 4 : 2, level);
  const streams = laneEncoder(lanes, (BLOCK_MIB[level] ?? 4) * 1024 * 1024);
  const records: IndexRecord[] = [];
  let started = 0;
  return {
    ...streams,
    header: streamHeader(WRITTEN_CHECK),
    async encode(content, length, tiny) {
      if (length === 0) return new Uint8Array(0);
      const number = started++;
      const stream = await streams.encode(content, length, tiny);
      const { block, unpadded } = onlyBlock(content.subarray(0, stream.length));
      records[number] = { unpadded, uncompressed: length };
      return block;
    },
    trailer: () => indexAndFooter(WRITTEN_CHECK, records),
  };
}
