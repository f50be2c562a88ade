import {
  type Compression,
  COMPRESSION_NAMES,
  COMPRESSIONS,
  isBuiltIn,
  lastExtension,
  promisedCompression,
} from '../../../shared/compression.js';
import type { ByteSink } from '../base/byte-stream.js';
import { TarsierError } from '../base/error.js';
import { CODECS } from './table.js';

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
    const message = `Tarsier writes ${listOf(COMPRESSION_NAMES, 'and')}, not “${String(format)}”.`;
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
  const [codec, { BlockSink }] = await Promise.all([
    CODECS[format].load(),
    import('./block-sink.js'),
  ]);
  return new BlockSink(sink, await codec.createEncoder(level));
}

/** Extensions of archives and compressions that are neither read nor written. */
const FOREIGN_EXTENSIONS = new Set(['zip', '7z', 'rar', 'br', 'bz', 'bz3', 'lrz', 'sz', 'cpio']);

/** The compression to write under this name; undefined for a plain tar. */
export function compressionForName(fileName: string): Compression | undefined {
  const format = promisedCompression(fileName);
  if (format !== undefined && isBuiltIn(format)) return format;
  const extension = lastExtension(fileName);
  if (format === undefined && !FOREIGN_EXTENSIONS.has(extension)) return undefined;
  const endings = ['.tar', ...COMPRESSION_NAMES.map((name) => COMPRESSIONS[name].extension)];
  throw new TarsierError(
    'unsupported',
    `Tarsier cannot write ${fileName.slice(-extension.length - 1)} files; ` +
      `end the name with ${listOf(endings, 'or')}.`,
  );
}

function listOf(words: readonly string[], conjunction: string): string {
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words.slice(-1).join()}`;
}
