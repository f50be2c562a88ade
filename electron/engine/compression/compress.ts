import { ARCHIVE_FORMATS } from '../../../shared/archive-format.js';
import {
  type Compression,
  COMPRESSION_NAMES,
  isBuiltIn,
  lastExtension,
  OUTPUT_COMPRESSION_NAMES,
  OUTPUT_COMPRESSIONS,
  type OutputCompression,
  promisedCompression,
} from '../../../shared/compression.js';
import type { ByteSink } from '../base/byte-stream.js';
import { TarsierError } from '../base/error.js';
import { CODECS } from './table.js';

/**
 * Gives a sink that compresses into `sink`, and ends or aborts it with itself. The output depends
 * on the bytes and the level alone: not on how they are split into writes, nor on the number of
 * cores.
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
  const level = levelOf(format, options.level);
  const [codec, { BlockSink }] = await Promise.all([
    CODECS[format].load(),
    import('./block-sink.js'),
  ]);
  return new BlockSink(sink, await codec.createEncoder(level));
}

/** Gives the usual level where none is `chosen`, and throws for one that the compression lacks. */
export function levelOf(format: OutputCompression, chosen: number | undefined): number {
  const { minLevel, maxLevel, defaultLevel } = OUTPUT_COMPRESSIONS[format];
  const level = chosen ?? defaultLevel;
  if (Number.isInteger(level) && level >= minLevel && level <= maxLevel) return level;
  throw new TarsierError(
    'invalid-argument',
    `The level for ${format} is a whole number from ${minLevel} to ${maxLevel}, not ${level}.`,
  );
}

/** These extensions belong to archives and compressions that Tarsier does not write. */
const FOREIGN_EXTENSIONS = new Set([
  ...Object.values(ARCHIVE_FORMATS).flatMap((row) => (row.isWritable ? [] : row.extensions)),
  ...['bz', 'bz3', 'lrz', 'sz'],
]);

/** Gives the compression to write under this name, or undefined for a plain tar. */
export function compressionForName(fileName: string): OutputCompression | undefined {
  const format = promisedCompression(fileName);
  if (format !== undefined && isBuiltIn(format)) return format;
  const extension = lastExtension(fileName);
  if (ARCHIVE_FORMATS.zip.extensions.includes(extension)) return 'zip';
  if (format === undefined && !FOREIGN_EXTENSIONS.has(extension)) return undefined;
  const endings = [
    '.tar',
    ...OUTPUT_COMPRESSION_NAMES.map((name) => OUTPUT_COMPRESSIONS[name].extension),
  ];
  throw new TarsierError(
    'unsupported',
    `Tarsier cannot write ${fileName.slice(-extension.length - 1)} files; ` +
      `end the name with ${listOf(endings, 'or')}.`,
  );
}

function listOf(words: readonly string[], conjunction: string): string {
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words.slice(-1).join()}`;
}
