import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { compressionForName } from '../../compression/compress.js';
import { isSameFile, OutputFile } from '../../io/output-file.js';
import { type ReadOptions, withArchive } from '../../read/archive-reader.js';
import type { ArchiveInput } from '../../read/archive-source.js';
import { type CompressOptions, writeCompressed } from '../../write/archive-writer.js';

export interface CopyOptions extends JobOptions, CompressOptions, Pick<ReadOptions, 'onNotice'> {
  /** Replace a file that is already there. */
  readonly force?: boolean | undefined;
}

/** The same tar bytes in another compression. They are parsed on the way, so damage stops the job. */
export function convertArchive(
  archive: ArchiveInput,
  output: string | ByteSink,
  options: CopyOptions = {},
): Promise<void> {
  return writeCopy(archive, output, options, (tee) =>
    withArchive(archive, { ...options, onNotice: undefined, tee }, async (reader) => {
      while ((await reader.next()) !== undefined);
      await tee.end();
      if (reader.stream.trailingBytes === 0) return;
      const message = 'Other data follows the compressed stream, and is not in the copy.';
      options.onNotice?.({ kind: 'skipped', path: '', message });
    }),
  );
}

/** Lets `fill` write a copy of `archive`. Unless `compression` is given, it follows the name. */
export async function writeCopy(
  archive: ArchiveInput,
  output: string | ByteSink,
  options: CopyOptions,
  fill: (sink: ByteSink) => Promise<void>,
): Promise<void> {
  if (typeof output !== 'string') return writeCompressed(output, options, fill);
  if (typeof archive === 'string') assertNotOriginal(archive, output);
  const compression = options.compression ?? compressionForName(output);
  const file = new OutputFile(output, { replace: options.force });
  return writeCompressed(file, { ...options, compression }, fill);
}

export function assertNotOriginal(archive: string, output: string): void {
  if (!isSameFile(archive, output)) return;
  const message = `${quoted(output)} is the original; give the copy another name.`;
  throw new TarsierError('invalid-argument', message);
}
