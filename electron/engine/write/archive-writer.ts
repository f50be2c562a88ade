import type { Compression, OutputCompression } from '../../../shared/compression.js';
import type { WriteFormat } from '../../../shared/entry-kind.js';
import type { ByteSink } from '../base/byte-stream.js';
import { TarsierError } from '../base/error.js';
import type { JobOptions } from '../base/job.js';
import { compress, levelOf } from '../compression/compress.js';
import type { ArchiveWriter } from '../formats/format.js';
import { TarWriter } from '../formats/tar/writer.js';

export interface CompressOptions {
  readonly compression?: OutputCompression | undefined;
  readonly level?: number | undefined;
}

/**
 * Lets `fill` write bytes, which reach `output` compressed. `fill` must end the sink that it is
 * given; if it fails, the output is abandoned.
 */
export async function writeCompressed<Result>(
  output: ByteSink,
  { compression, level }: CompressOptions & { readonly compression?: Compression | undefined },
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

export interface WriterOptions extends CompressOptions, Pick<JobOptions, 'signal' | 'onNotice'> {
  readonly format?: WriteFormat | undefined;
  readonly reproducible?: boolean | undefined;
}

/**
 * Lets `fill` write entries, and then ends the archive. Every new archive is written through this.
 */
export function writeArchive<Result>(
  output: ByteSink,
  options: WriterOptions,
  fill: (writer: ArchiveWriter) => Promise<Result>,
): Promise<Result> {
  const { compression, level, format } = options;
  const isZip = compression === 'zip';
  return writeCompressed(output, isZip ? {} : { compression, level }, async (sink) => {
    const writer = isZip ? await zipWriter(sink, options) : new TarWriter(sink, format);
    return fillAndFinish(writer, fill);
  });
}

async function fillAndFinish<Result>(
  writer: ArchiveWriter,
  fill: (writer: ArchiveWriter) => Promise<Result>,
): Promise<Result> {
  try {
    const result = await fill(writer);
    await writer.finish();
    return result;
  } finally {
    await writer.close?.();
  }
}

async function zipWriter(sink: ByteSink, options: WriterOptions): Promise<ArchiveWriter> {
  if (options.format !== undefined) {
    const message = `${options.format} is a dialect of tar, and does not go with a zip.`;
    throw new TarsierError('invalid-argument', message);
  }
  const { ZipWriter } = await import('../formats/zip/writer.js');
  return new ZipWriter(sink, { ...options, level: levelOf('zip', options.level) });
}

/** This is as much of a writer as it takes to tell what an archive would not hold. */
export type Rehearsal = Pick<ArchiveWriter, 'add' | 'hardLinkCopied'>;

/** Gives something that says what the writer would, and writes nothing. A tar holds everything. */
export async function rehearsalOf(options: WriterOptions): Promise<Rehearsal | undefined> {
  if (options.compression !== 'zip') return undefined;
  const losses = new (await import('../formats/zip/losses.js')).ZipLosses(options.onNotice);
  return {
    add: async (header) => void losses.admits(header),
    hardLinkCopied: (path) => losses.hardLinkCopied(path),
  };
}
