import type { Writable } from 'node:stream';
import type { Compression } from '../../../shared/compression.js';
import type { ByteSink } from '../byte-stream.js';
import { compress } from '../compression/index.js';
import { diskError } from '../error.js';

export interface CompressOptions {
  readonly compression?: Compression | undefined;
  readonly level?: number | undefined;
}

/**
 * Lets `fill` write tar bytes, which reach `output` compressed. `fill` must end the sink it is
 * given, as `TarWriter.finish` does; if it fails, the output is abandoned.
 */
export async function writeCompressed<Result>(
  output: ByteSink,
  { compression, level }: CompressOptions,
  fill: (sink: ByteSink) => Promise<Result>,
): Promise<Result> {
  let sink = output;
  try {
    if (compression !== undefined) sink = await compress(output, compression, { level });
    return await fill(sink);
  } catch (error) {
    await sink.abort();
    await output.abort();
    throw error;
  }
}

/** A sink over a stream that stays open, such as standard output. The stream gets copies. */
export function streamSink(stream: Writable): ByteSink {
  return {
    write: (chunk) =>
      new Promise((resolve, reject) => {
        stream.write(Buffer.from(chunk), (error) => {
          if (error) reject(diskError(error, 'write the output'));
          else resolve();
        });
      }),
    end: () => Promise.resolve(),
    abort: () => Promise.resolve(),
  };
}
