import type { ArchiveSource } from '../../../../shared/archive-source.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { compressionForName } from '../../compression/compress.js';
import type { ArchiveWriter } from '../../formats/format.js';
import { isSameFile, OutputFile } from '../../io/output-file.js';
import type { EntrySource } from '../../model/header.js';
import { withArchive } from '../../read/archive-reader.js';
import { filesOf, originalOf } from '../../read/archive-source.js';
import { type CompressOptions, writeArchive, writeCompressed } from '../../write/archive-writer.js';

export interface CopyOptions extends JobOptions, CompressOptions {
  /** Replace a file that is already there. */
  readonly force?: boolean | undefined;
}

/** Writes the same tar bytes in another compression. They are parsed on the way, so damage stops the job. */
export async function convertArchive(
  source: ArchiveSource,
  output: string | ByteSink,
  options: CopyOptions = {},
): Promise<void> {
  return writeCompressed(...openCopy(source, output, options), (tee) =>
    withArchive(
      { ...source, salvage: false },
      { ...options, onNotice: undefined, tee, content: 'all' },
      async (reader) => {
        if (reader.tarball === undefined)
          return writeArchive(tee, {}, (writer) => addAll(reader, writer));
        while ((await reader.next()) !== undefined);
        await tee.end();
        if (reader.tarball.trailingBytes === 0) return;
        const message = 'Other data follows the compressed stream, and is not in the copy.';
        options.onNotice?.({ kind: 'skipped', path: '', message });
      },
    ),
  );
}

async function addAll(entries: EntrySource, writer: ArchiveWriter): Promise<void> {
  for (let header; (header = await entries.next()) !== undefined;)
    await writer.add(header, entries);
}

/** Gives the sink for a copy, and how to compress it: as `options` say, or else as its name does. */
export function openCopy(
  source: ArchiveSource,
  output: string | ByteSink,
  options: CopyOptions,
): [ByteSink, CompressOptions] {
  if (typeof output !== 'string') return [output, options];
  const original = originalOf(source);
  for (const path of [original ?? [], filesOf(source).map((file) => file.path)].flat())
    assertNotOriginal(path, output);
  const compression = options.compression ?? compressionForName(output);
  return [
    new OutputFile(output, { replace: options.force, original, onNotice: options.onNotice }),
    { compression, level: options.level },
  ];
}

export function assertNotOriginal(archive: string, output: string): void {
  if (!isSameFile(archive, output)) return;
  const message = `${quoted(output)} is the original; give the copy another name.`;
  throw new TarsierError('invalid-argument', message);
}
