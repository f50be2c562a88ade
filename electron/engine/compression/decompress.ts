import { type AnyCompression, UNMARKED_NAMES } from '../../../shared/compression.js';
import type { StreamMap } from '../../../shared/excerpt.js';
import { LIMITS } from '../../../shared/limits.js';
import { appLimit } from '../base/app-limit.js';
import { type ByteSource, iterableSource } from '../base/byte-stream.js';
import { isDamageError, TarsierError } from '../base/error.js';
import { type JobOptions, Pace } from '../base/job.js';
import { Input } from '../io/input.js';
import { InputStream } from '../io/input-stream.js';
import { type DecodeSettings, OUTPUT_BYTES } from './codec.js';
import { DecodedSource, type Decoding, type LostRange, type SeekPoint } from './decoded-source.js';
import { checkedInput, InputChecksums } from './input-checksums.js';
import { InputWindow } from './input-window.js';
import { PeekableSource } from './peekable-source.js';
import { CODECS, decodeLayer, detect, verifyLayer } from './table.js';

export interface Decompressed extends ByteSource {
  /** The outermost layer comes first, and plain data has none. */
  readonly layers: readonly AnyCompression[];
  /** This many bytes of the input have been dealt with so far. */
  readonly consumed: number;
  /**
   * Counts the junk after the last compressed stream, once the end is reached. Zero padding is not
   * junk.
   */
  readonly trailingBytes: number;
  /**
   * If seek points were asked for, they gather here while reading. Data that is compressed twice
   * has none.
   */
  readonly seekPoints: readonly SeekPoint[];
  /** These are collected along with the seek points, and let `decompressFrom` notice damage. */
  readonly checksums: readonly number[];
}

export interface DecompressOptions {
  /**
   * Says whether a layer is uncompressed, from its first 512 bytes. It is asked before any magic
   * number is looked for.
   */
  readonly isPlain: (head: Buffer) => boolean;
  /**
   * It is asked whether data without a magic number is in this format, since its start decodes so.
   */
  readonly isUnmarked?: ((format: AnyCompression, head: Buffer) => boolean) | undefined;
  readonly seekPoints?: boolean | undefined;
  /**
   * If this is given, reading goes on after corrupt data where the format allows it. It is called
   * during the `read` that gives the first bytes after the gap. An unknown amount of output is
   * missing there.
   */
  readonly salvage?: ((lost: LostRange) => void) | undefined;
}

const HEAD_BYTES = 512;
/** This holds a decoder's tables, and enough data after them for a head. */
const TRIAL_BYTES = 64 * 1024;
/** Starting a thread takes about as long as decoding this much. */
const THREAD_WORTHY_BYTES = 8 * 1024 * 1024;

/**
 * Takes off every layer of compression, which content alone tells. The first read gives at least
 * 512 bytes, or all there are; a fault before that many is thrown here. An `Input` is the caller's
 * to close, and a stream is closed with the result.
 */
export async function decompress(
  input: Input | ByteSource,
  options: DecompressOptions,
): Promise<Decompressed> {
  const stored = new PeekableSource(input instanceof Input ? new InputStream(input) : input);
  const layers: AnyCompression[] = [];
  const decoded: DecodedSource[] = [];
  let source = stored;
  try {
    for (;;) {
      const head = await source.peek(HEAD_BYTES);
      const isOutermost = layers.length === 0;
      if (options.isPlain(head)) break;
      const format = detect(head) ?? (isOutermost ? await unmarkedIn(source, options) : undefined);
      if (format === undefined) break;
      if (layers.length === LIMITS.nesting) throw nestedTooDeep();

      const settings = {
        resume: undefined,
        seekPoints: isOutermost && options.seekPoints === true,
        salvage: options.salvage !== undefined,
        memoryLimit: memoryLimitOf(layers.length),
      };
      const decoding =
        isOutermost && input instanceof Input && gainsFromThread(format, input)
          ? (await import('./threaded-decoding.js')).decodeOnThread(format, input, settings)
          : decodeHere(format, source, 0, settings);
      const layer = new DecodedSource(decoding, {
        salvage: options.salvage,
        seekPoints: settings.seekPoints,
      });
      layers.push(format);
      decoded.push(layer);
      source = new PeekableSource(layer);
    }
  } catch (error) {
    await source.close();
    throw error;
  }

  if (layers.length === 0 && input instanceof Input) return new PlainFile(input);
  const outermost = decoded[0] ?? stored;
  const checksums =
    options.seekPoints === true && input instanceof Input ? new InputChecksums(input) : undefined;
  return {
    async read() {
      const chunk = await source.read();
      checksums?.extendTo(outermost.position);
      return chunk;
    },
    checksums: checksums?.values ?? [],
    close: () => source.close(),
    layers,
    seekPoints: (decoded.length === 1 ? decoded[0]?.seekPoints : undefined) ?? [],
    get consumed() {
      return outermost.position;
    },
    get trailingBytes() {
      return decoded.reduce((sum, layer) => sum + layer.trailingBytes, 0);
    },
  };
}

/** Tries the formats that have no magic number on the start of the data. */
async function unmarkedIn(
  source: PeekableSource,
  { isUnmarked }: DecompressOptions,
): Promise<AnyCompression | undefined> {
  if (isUnmarked === undefined) return undefined;
  const sample = await source.peek(TRIAL_BYTES);
  const settings = { resume: undefined, seekPoints: false, salvage: false, memoryLimit: Infinity };
  for (const format of UNMARKED_NAMES) {
    const decoding = decodeHere(format, iterableSource([sample]), 0, settings);
    const trial = new PeekableSource(new DecodedSource(decoding, {}));
    try {
      if (isUnmarked(format, await trial.peek(HEAD_BYTES))) return format;
    } catch (error) {
      if (!isDamageError(error)) throw error;
    } finally {
      await trial.close();
    }
  }
  return undefined;
}

class PlainFile extends InputStream implements Decompressed {
  readonly layers = [];
  readonly seekPoints = [];
  readonly checksums = [];
  readonly trailingBytes = 0;

  get consumed(): number {
    return this.position;
  }
}

/**
 * Gives the uncompressed bytes from `offset` on, by way of the last seek point before it. `job` is
 * told of the progress from there to the offset, and can cancel it.
 */
export async function decompressFrom(
  file: Input,
  { layers, seekPoints, checksums = [] }: StreamMap,
  offset: number,
  job: JobOptions = {},
): Promise<ByteSource> {
  const [format, ...innerFormats] = layers;
  if (format === undefined) return new InputStream(file, offset);

  const point = seekPoints.findLast(({ output }) => output <= offset);
  const { input = 0, output = 0, state = new Uint8Array(0) } = point ?? {};
  const resume = state.length > 0 ? state : undefined;
  const settings = { resume, seekPoints: false, salvage: false, memoryLimit: memoryLimitOf(0) };
  const innerSettings = { ...settings, memoryLimit: memoryLimitOf(1) };
  const outermost = decodeHere(format, checkedInput(file, checksums, input), input, settings);
  const source = new PeekableSource(
    innerFormats.reduce(
      (outer, inner) => new DecodedSource(decodeHere(inner, outer, 0, innerSettings), {}),
      new DecodedSource(outermost, {}),
    ),
  );

  const reached = (): number => output + source.position;
  const pace = new Pace(job, () => ({
    done: outermost.position(),
    total: file.size,
    bytes: reached(),
    entries: 0,
  }));
  try {
    while (reached() < offset) {
      if (pace.due()) await pace.pause();
      const chunk = await source.read();
      if (chunk === undefined) break;
      if (reached() > offset) source.unread(chunk, reached() - offset);
    }
    return source;
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** The outermost layer has the depth 0. */
function memoryLimitOf(depth: number): number {
  const innerLimit = depth === 0 ? Infinity : appLimit('innerDecompressorBytes');
  return Math.min(LIMITS.decompressorBytes, innerLimit);
}

function gainsFromThread(format: AnyCompression, file: Input): boolean {
  return CODECS[format].gainsFromThread === true && file.size >= THREAD_WORTHY_BYTES;
}

function decodeHere(
  format: AnyCompression,
  source: ByteSource,
  position: number,
  settings: DecodeSettings,
): Decoding {
  const input = new InputWindow(source, format, position);
  let output: Buffer | undefined;
  const events = decodeLayer(
    input,
    settings,
    () => (output ??= Buffer.allocUnsafeSlow(OUTPUT_BYTES)),
  );
  return {
    events: verifyLayer(format, events, settings),
    position: () => input.position,
    close: () => source.close(),
  };
}

function nestedTooDeep(): TarsierError {
  const message = `The data is compressed more than ${LIMITS.nesting} times over, which is the limit.`;
  return new TarsierError('limit', message, { offset: 0 });
}
