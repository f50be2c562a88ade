import type { Compression } from '../../../shared/compression.js';
import type { ByteSink } from '../base/byte-stream.js';
import { compress } from '../compression/compress.js';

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
