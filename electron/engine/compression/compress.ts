import {
  type Compression,
  COMPRESSIONS,
  isBuiltIn,
  lastExtension,
  promisedCompression,
} from '../../../shared/compression.js';
import type { ByteSink } from '../base/byte-stream.js';
import { TarsierError } from '../base/error.js';
import { ADAPTERS } from './adapters.js';

/**
 * A sink that compresses into `sink`, and ends or aborts it with itself. The output depends on the
 * bytes and the level alone: not on how they are split into writes, nor on the number of cores.
 */
export async function compress(
  sink: ByteSink,
  format: Compression,
  options: { readonly level?: number | undefined } = {},
): Promise<ByteSink> {
  if (!isBuiltIn(format)) {
    const message = `Tarsier writes gzip, xz, zstd and bzip2, not “${String(format)}”.`;
    throw new TarsierError('invalid-argument', message);
  }
  const { minLevel, maxLevel, defaultLevel } = COMPRESSIONS[format];
  const level = options.level ?? defaultLevel;
  if (!Number.isInteger(level) || level < minLevel || level > maxLevel) {
    throw new TarsierError(
      'invalid-argument',
      `The level for ${format} is a whole number from ${minLevel} to ${maxLevel}, not ${level}.`,
    );
  }
  const [adapter, { BlockSink }] = await Promise.all([
    ADAPTERS[format](),
    import('./block-sink.js'),
  ]);
  return new BlockSink(sink, adapter.createEncoder(level));
}

/** Extensions of archives and compressions that are neither read nor written. */
const FOREIGN_EXTENSIONS = new Set(['zip', '7z', 'rar', 'br', 'bz', 'bz3', 'lrz', 'sz', 'cpio']);

/** The compression to write under this name; undefined for a plain tar. */
export function compressionForName(fileName: string): Compression | undefined {
  const format = promisedCompression(fileName);
  if (format !== undefined && isBuiltIn(format)) return format;
  const extension = lastExtension(fileName);
  if (format === undefined && !FOREIGN_EXTENSIONS.has(extension)) return undefined;
  throw new TarsierError(
    'unsupported',
    `Tarsier cannot write ${fileName.slice(-extension.length - 1)} files; ` +
      'end the name with .tar, .tar.gz, .tar.xz, .tar.zst or .tar.bz2.',
  );
}
