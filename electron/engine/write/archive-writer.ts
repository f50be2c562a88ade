import type { Compression } from '../../../shared/compression.js';
import type { WriteFormat } from '../../../shared/entry-kind.js';
import type { ByteSink } from '../base/byte-stream.js';
import { compress } from '../compression/compress.js';
import type { ArchiveWriter } from '../formats/format.js';
import { TarWriter } from '../formats/tar/writer.js';

export interface CompressOptions {
  readonly compression?: Compression | undefined;
  readonly level?: number | undefined;
}

/**
 * Lets `fill` write bytes, which reach `output` compressed. `fill` must end the sink that it is
 * given; if it fails, the output is abandoned.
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

/** Lets `fill` write entries, and then ends the archive. Every new archive is written through this. */
export function writeArchive<Result>(
  output: ByteSink,
  options: CompressOptions & { readonly format?: WriteFormat | undefined },
  fill: (writer: ArchiveWriter) => Promise<Result>,
): Promise<Result> {
  return writeCompressed(output, options, async (sink) => {
    const writer = new TarWriter(sink, options.format);
    const result = await fill(writer);
    await writer.finish();
    return result;
  });
}
