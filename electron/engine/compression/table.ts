// This file holds the engine's half of each compression's row. The plain facts are in
// `shared/compression.ts`.
import type { AnyCompression, Compression } from '../../../shared/compression.js';
import type {
  Codec,
  DecodeContext,
  DecodeEvents,
  Decoder,
  DecodeSettings,
  Program,
} from './codec.js';
import type { InputWindow } from './input-window.js';
import { type BytePattern, isLzmaHeader, magic, SKIPPABLE_FRAME } from './magic.js';

interface Row<Loaded> {
  readonly startsStream: BytePattern;
  /** A codec is loaded on demand, since a command's start-up time counts. */
  readonly load: () => Promise<Loaded>;
  /**
   * This is set where the decoder uses one thread, so that a large file is best given to a helper.
   */
  readonly gainsFromThread?: boolean;
}

type Table = Record<Compression, Row<Codec>> &
  Record<Exclude<AnyCompression, Compression>, Row<Decoder>>;

const NO_MAGIC: BytePattern = () => false;

function viaProgram(program: Program): () => Promise<Decoder> {
  return async () => (await import('./external.js')).programDecoder(program);
}

export const CODECS: Readonly<Table> = {
  gzip: {
    startsStream: magic('1f8b08'),
    load: () => import('./gzip/index.js'),
    gainsFromThread: true,
  },
  xz: { startsStream: magic('fd377a585a00'), load: () => import('./xz/index.js') },
  zstd: {
    startsStream: magic('28b52ffd', SKIPPABLE_FRAME),
    load: () => import('./zstd/index.js'),
    gainsFromThread: true,
  },
  bzip2: { startsStream: magic('425a683?'), load: () => import('./bzip2/index.js') },
  lz4: {
    startsStream: magic('04224d18', '02214c18'),
    // Only when verbose does lz4 say that its one complaint is of data after the last frame.
    load: viaProgram({ commands: ['lz4 -dcv'] }),
  },
  lzip: {
    startsStream: magic('4c5a4950'),
    load: viaProgram({ commands: ['lzip -dc', 'plzip -dc', 'clzip -dc', 'lunzip -dc'] }),
  },
  lzop: { startsStream: magic('894c5a4f000d0a1a0a'), load: viaProgram({ commands: ['lzop -dc'] }) },
  compress: {
    startsStream: magic('1f9d'),
    load: viaProgram({ commands: ['uncompress -c', 'gzip -dc'] }),
  },
  lzma: {
    startsStream: isLzmaHeader,
    load: viaProgram({
      commands: ['xz --format=lzma --single-stream -dc', 'lzma -dc'],
      memoryNeeded: (head) => head.readUInt32LE(1),
    }),
  },
  brotli: { startsStream: NO_MAGIC, load: async () => (await import('./unmarked.js')).BROTLI },
  zlib: { startsStream: NO_MAGIC, load: async () => (await import('./unmarked.js')).ZLIB },
};

const isSkippableFrame = magic(SKIPPABLE_FRAME);

/** Gives the compression of the data that starts with `head`. */
export function detect(head: Buffer): AnyCompression | undefined {
  let at = 0;
  while (at + 8 <= head.length && isSkippableFrame(head, at)) at += 8 + head.readUInt32LE(at + 4);
  if (CODECS.lz4.startsStream(head, at)) return 'lz4';
  const formats = Object.keys(CODECS) as AnyCompression[];
  return formats.find((format) => CODECS[format].startsStream(head, 0));
}

/** Decodes one layer of compression, in any format. */
export async function* decodeLayer(
  input: InputWindow,
  settings: DecodeSettings,
  output: DecodeContext['output'],
): DecodeEvents {
  const { load, startsStream } = CODECS[input.format];
  try {
    yield* (await load()).decode(input, { ...settings, output, startsStream });
  } catch (error) {
    // Input that failed looks cut off to the decoder, which is not the cause.
    input.throwIfFailed();
    throw error;
  }
  input.throwIfFailed();
}

/** Checks the events of `decodeLayer`, for a format whose decoder leaves that to its reader. */
export async function* verifyLayer(
  format: AnyCompression,
  events: DecodeEvents,
  settings: DecodeSettings,
): DecodeEvents {
  yield* (await CODECS[format].load()).verify?.(events, settings) ?? events;
}
