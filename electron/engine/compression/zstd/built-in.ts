// This file reaches libzstd through `node:zlib`, which has it from Node 22.15. Its stream accepts
// data that is cut off and fails on a second frame, so it is given one piece of a frame at a time,
// like the addon.
import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { directWrite } from '../zlib-handle.js';
import { LARGEST_WINDOW_LOG, type ZstdLibrary } from './frame.js';

interface Options {
  readonly params: Record<number, number>;
}

/** The types of Node 20 do not have these. */
interface BuiltInZstd {
  readonly createZstdDecompress: (options: Options) => Transform;
  readonly zstdCompressSync: (content: Uint8Array, options: Options) => Buffer;
}

/** These are the numbers of libzstd's parameters. */
const PARAMETERS = { windowLogMax: 100, compressionLevel: 100, checksumFlag: 201 };
const CONTINUE = 0;

export function builtInZstd(): ZstdLibrary | undefined {
  const { createZstdDecompress, zstdCompressSync } = zlib as Partial<BuiltInZstd>;
  if (createZstdDecompress === undefined || zstdCompressSync === undefined) return undefined;
  return {
    createDecoder() {
      const stream = createZstdDecompress({
        params: { [PARAMETERS.windowLogMax]: LARGEST_WINDOW_LOG },
      });
      const write = directWrite(stream);
      if (write === undefined) return undefined;
      return {
        write(piece, output) {
          const step = write(CONTINUE, piece, output);
          return typeof step === 'string' ? step : step.produced;
        },
        close: () => stream.destroy(),
      };
    },
    createEncoder(level) {
      const params = { [PARAMETERS.compressionLevel]: level, [PARAMETERS.checksumFlag]: 1 };
      return ({ block, length }) => ({
        length: zstdCompressSync(block.subarray(0, length), { params }).copy(block),
      });
    },
  };
}
