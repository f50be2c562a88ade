// This file reaches libzstd through the addon zstd-napi, which is the fastest way and works on
// every Node.
import { createRequire } from 'node:module';
import type * as Binding from 'zstd-napi/binding.js';
import { causeOf } from '../../base/error.js';
import type { BlockCodec } from '../codec.js';
import { LARGEST_WINDOW_LOG, type PieceDecoder, type ZstdLibrary } from './frame.js';

/** A thread can be stopped only between calls, and the high levels are slow. */
const CALL_BYTES = 512 * 1024;

/** The addon is built at install time, and is missing where that was not possible or allowed. */
export function addonZstd(): ZstdLibrary | undefined {
  let binding: typeof Binding;
  try {
    binding = createRequire(import.meta.url)('zstd-napi/binding.js') as typeof Binding;
  } catch {
    return undefined;
  }
  return {
    createDecoder: () => createDecoder(binding),
    createEncoder: (level) => createEncoder(binding, level),
  };
}

function createDecoder({ DCtx, DParameter }: typeof Binding): PieceDecoder {
  const context = new DCtx();
  context.setParameter(DParameter.windowLogMax, LARGEST_WINDOW_LOG);
  return {
    write(piece, output) {
      try {
        return context.decompressStream(output, piece)[1];
      } catch (error) {
        return causeOf(error);
      }
    },
  };
}

function createEncoder(binding: typeof Binding, level: number): BlockCodec {
  const { CCtx, CParameter, EndDirective, compressBound } = binding;
  const context = new CCtx();
  context.setParameter(CParameter.compressionLevel, level);
  context.setParameter(CParameter.checksumFlag, 1);
  let frame = Buffer.alloc(0);
  return ({ block, length }) => {
    if (frame.length < compressBound(length)) frame = Buffer.allocUnsafeSlow(compressBound(length));
    context.setPledgedSrcSize(length);
    for (let read = 0, written = 0; ;) {
      const end = Math.min(read + CALL_BYTES, length);
      const [unflushed, produced, consumed] = context.compressStream2(
        frame.subarray(written),
        block.subarray(read, end),
        end === length ? EndDirective.end : EndDirective.continue,
      );
      read += consumed;
      written += produced;
      if (end === length && unflushed === 0) return { length: frame.copy(block, 0, 0, written) };
    }
  };
}
