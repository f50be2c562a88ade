import { promisesTarball } from '../../../../shared/archive-name.js';
import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Notice } from '../../../../shared/notice.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { compressionForName } from '../../compression/compress.js';
import type { ArchiveWriter } from '../../formats/format.js';
import { identityOf } from '../../io/file-identity.js';
import { filesUnder, openOutput, type SplitOptions } from '../../io/split-output.js';
import type { EntrySource } from '../../model/header.js';
import { withArchive } from '../../read/archive-reader.js';
import { filesOf, originalsOf } from '../../read/archive-source.js';
import { type CompressOptions, writeArchive, writeCompressed } from '../../write/archive-writer.js';
import {
  assertAllowedName,
  noteMisleadingName,
  promisesNoTar,
  TAR_ALL_THE_SAME,
} from '../../write/new-name.js';

export interface CopyOptions extends JobOptions, CompressOptions, SplitOptions {
  /** Allows a file that is already there to be replaced. */
  readonly force?: boolean | undefined;
  /** Hears that the copy will have the same tar bytes, and so the same names. It may throw. */
  readonly onVerbatim?: (() => void) | undefined;
}

/**
 * Writes the same tar bytes in another compression. They are parsed on the way, so damage stops the
 * job. Where either side is not a tarball, the entries are written anew.
 */
export async function convertArchive(
  source: ArchiveSource,
  output: string | ByteSink,
  options: CopyOptions = {},
): Promise<void> {
  const [sink, { compression, level }] = openCopy(source, output, options);
  if (compression === 'zip') {
    return (await import('./zip-copy.js')).makeZipCopy(source, sink, level, options);
  }
  // A tarball's copy has all that follows its end marker, so there is nothing to say of that.
  let isVerbatim = false;
  const onNotice = (notice: Notice): void => {
    if (!isVerbatim || notice.kind === 'lost') options.onNotice?.(notice);
  };
  return writeCompressed(sink, { compression, level }, (tee) =>
    withArchive(
      { ...source, salvage: false },
      { ...options, onNotice, tee, content: 'all' },
      async (reader) => {
        if (reader.tarball === undefined) {
          // Where the original is no tar, even a name that promises nothing misleads.
          if (typeof output === 'string' && !promisesTarball(output) && !promisesNoTar(output))
            onNotice(TAR_ALL_THE_SAME);
          return writeArchive(tee, {}, (writer) => addAll(reader, writer));
        }
        isVerbatim = true;
        options.onVerbatim?.();
        while ((await reader.next()) !== undefined);
        await tee.end();
        if (reader.tarball.trailingBytes === 0) return;
        const message = 'Other data follows the compressed stream, and is not in the copy.';
        options.onNotice?.({ kind: 'skipped', path: '', message });
      },
    ),
  );
}

/** Tells `onNotice` of all that a zip cannot hold of an archive, and writes nothing. */
export async function planConversionToZip(
  source: ArchiveSource,
  options: JobOptions,
): Promise<void> {
  await (await import('./zip-copy.js')).planZipCopy(source, options);
}

async function addAll(entries: EntrySource, writer: ArchiveWriter): Promise<void> {
  for (let header; (header = await entries.next()) !== undefined;)
    await writer.add(header, entries);
}

/**
 * Gives the sink for a copy, and how to compress it: as `options` say, or else as its name does.
 */
export function openCopy(
  source: ArchiveSource,
  output: string | ByteSink,
  options: CopyOptions,
): [ByteSink, CompressOptions] {
  if (typeof output !== 'string') return [output, options];
  const originals = originalsOf(source);
  const { force, split, onNotice } = options;
  assertNotOriginal([...originals, ...filesOf(source).map((file) => file.path)], output, split);
  assertAllowedName(output);
  const compression = options.compression ?? compressionForName(output);
  noteMisleadingName(output, compression, options);
  return [
    openOutput(output, { replace: force, originals, split, onNotice }),
    { compression, level: options.level },
  ];
}

/** Throws if the output would replace one of the files that are being copied. */
export function assertNotOriginal(
  originals: readonly string[],
  output: string,
  split?: number,
): void {
  const identities = new Set(originals.map(identityOf));
  identities.delete(undefined);
  const clash = filesUnder(output, split).find((file) => identities.has(identityOf(file)));
  if (clash === undefined) return;
  const message = `${quoted(clash)} is the original; give the copy another name.`;
  throw new TarsierError('invalid-argument', message);
}
