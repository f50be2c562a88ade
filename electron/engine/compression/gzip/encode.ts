import { promisify } from 'node:util';
import { constants, deflateRaw } from 'node:zlib';
import type { BlockEncoder } from '../codec.js';
import { PLAIN_HEADER, Trailer, WINDOW_BYTES } from './member.js';

const BLOCK_BYTES = 1024 * 1024;
/** Node's own thread pool, where zlib runs, has this many threads. */
const LANES = 4;
const FINAL_EMPTY_BLOCK = Uint8Array.of(0x03, 0x00);

/**
 * Writes one ordinary member. Each block is primed with the end of the last, so the cuts cost
 * little.
 */
export function createEncoder(level: number): BlockEncoder {
  const trailer = new Trailer();
  let window: Buffer | undefined;
  return {
    blockBytes: BLOCK_BYTES,
    lanes: LANES,
    header: PLAIN_HEADER,
    encode(block, length) {
      const content = block.subarray(0, length);
      const dictionary = window;
      window = Buffer.from(content.subarray(-WINDOW_BYTES));
      trailer.add(content);
      return promisify(deflateRaw)(content, {
        level,
        dictionary,
        finishFlush: constants.Z_SYNC_FLUSH,
        // The chunk has room for the whole result, or zlib would wait for this thread to give it
        // more.
        chunkSize: length + 4096,
      });
    },
    trailer: () => Buffer.concat([FINAL_EMPTY_BLOCK, trailer.bytes]),
  };
}
