import {
  type Compression,
  type ExternalCompression,
  isBuiltIn,
} from '../../../shared/compression.js';
import type { Adapter, DecodeContext, DecodeEvents, DecodeSettings } from './adapter.js';
import type { InputWindow } from './input-window.js';

/** Loaded on demand, since a command's start-up time counts. */
export const ADAPTERS: Readonly<Record<Compression, () => Promise<Adapter>>> = {
  gzip: () => import('./gzip/index.js'),
  xz: () => import('./xz/index.js'),
  zstd: () => import('./zstd/index.js'),
  bzip2: () => import('./bzip2/index.js'),
};

/** Decodes one layer of compression, in any format. */
export async function* decodeLayer(
  format: Compression | ExternalCompression,
  input: InputWindow,
  context: DecodeContext,
): DecodeEvents {
  try {
    if (isBuiltIn(format)) yield* (await ADAPTERS[format]()).decode(input, context);
    else yield* (await import('./external.js')).decode(format, input);
  } catch (error) {
    // Input that failed looks cut off to the decoder, which is not the cause.
    input.throwIfFailed();
    throw error;
  }
  input.throwIfFailed();
}

export async function* verifyLayer(
  format: Compression | ExternalCompression,
  events: DecodeEvents,
  settings: DecodeSettings,
): DecodeEvents {
  const adapter = isBuiltIn(format) ? await ADAPTERS[format]() : undefined;
  yield* adapter?.verify?.(events, settings) ?? events;
}
