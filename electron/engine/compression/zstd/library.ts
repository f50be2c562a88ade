import { TarsierError } from '../../base/error.js';
import type { BlockCodec } from '../codec.js';
import { addonZstd } from './addon.js';
import { builtInZstd } from './built-in.js';
import type { ZstdLibrary } from './frame.js';

/** Gives the best libzstd in this process. Without one, zstd is left to the system's program. */
export function zstdLibrary(): ZstdLibrary | undefined {
  return addonZstd() ?? builtInZstd();
}

export function blockEncoder(level: number): BlockCodec {
  const library = zstdLibrary();
  if (library === undefined) throw zstdMissing();
  return library.createEncoder(level);
}

export function zstdMissing(): TarsierError {
  return new TarsierError(
    'unsupported',
    'Tarsier was installed without its zstd addon (zstd-napi); install the “zstd” program, use ' +
      'Node 22.15 or later, or install Tarsier again with a C++ compiler and install scripts allowed.',
  );
}
