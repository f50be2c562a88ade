import { createRequire } from 'node:module';
import type * as Binding from 'zstd-napi/binding.js';
import { TarsierError } from '../../base/error.js';
import type { BlockCodec } from '../codec.js';

/** The addon is built at install time, and is missing where that was not possible or allowed. */
export function libzstd(): typeof Binding {
  try {
    return createRequire(import.meta.url)('zstd-napi/binding.js') as typeof Binding;
  } catch (cause) {
    throw new TarsierError(
      'unsupported',
      'Tarsier was installed without its zstd addon (zstd-napi); install it again with a C++ ' +
        'compiler at hand and install scripts allowed.',
      { cause },
    );
  }
}

/** A thread can be stopped only between calls, and the high levels are slow. */
const CALL_BYTES = 512 * 1024;

/** Makes a frame of each block, with its size and a checksum. */
export function blockEncoder(level: number): BlockCodec {
  const { CCtx, CParameter, EndDirective, compressBound } = libzstd();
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
