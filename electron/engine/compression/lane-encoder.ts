import type { BlockEncoder } from './adapter.js';
import type { Lanes } from './lanes.js';

/** An encoder whose output is what the lanes' codec makes of each block, end to end. */
export function laneEncoder(lanes: Lanes, blockBytes: number): BlockEncoder {
  return {
    blockBytes,
    lanes: lanes.count,
    async encode(block, length, tiny) {
      const lane = tiny ? lanes.local : lanes.idlest();
      return block.subarray(0, (await lane({ block, length })).length);
    },
    close: () => lanes.close(),
  };
}
