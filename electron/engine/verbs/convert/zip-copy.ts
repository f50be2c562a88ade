// This file copies an archive as a zip, which holds less than a tar does.
import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Notice } from '../../../../shared/notice.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { toText } from '../../base/byte-string.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { ZipLosses } from '../../formats/zip/losses.js';
import { withArchive } from '../../read/archive-reader.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { forRewriting } from '../../read/reading-notices.js';
import { withStored } from '../../read/spool.js';
import { writeArchive } from '../../write/archive-writer.js';
import { rewrite, type RewritePlan } from '../../write/rewrite.js';

/** Reading the headers is this share of the work. */
const FIRST_PASS = 0.15;

/** Tells `onNotice` of all that a zip cannot hold of an archive, and writes nothing. */
export async function planZipCopy(
  source: ArchiveSource,
  options: JobOptions,
): Promise<RewritePlan> {
  const { onNotice } = options;
  const index = new ArchiveIndex();
  const losses = new ZipLosses(onNotice);
  const dropped = new Set<number>();
  const reading = { ...options, onNotice: (notice: Notice) => onNotice?.(forRewriting(notice)) };
  await withArchive({ ...source, salvage: false }, reading, async (reader) => {
    for (let header; (header = await reader.next()) !== undefined;) {
      const entry = index.add(header);
      if (header.type !== 'hardlink' && !losses.admits(header)) dropped.add(entry);
    }
  });

  const pace = new Pace(options);
  for (let entry = 0; entry < index.entries.count; entry++) {
    if (pace.due()) await pace.pause();
    if (dropped.has(entry)) continue;
    const type = index.entries.typeOf(entry);
    const skip = (message: string): void => {
      dropped.add(entry);
      onNotice?.({ kind: 'skipped', path: toText(index.storedPath(entry)), message });
    };
    const successor = index.successorOf(entry);
    const origin = type === 'hardlink' ? index.links.originOf(entry) : entry;
    if (successor !== undefined) {
      // A link to its own name changes nothing, and neither does a folder that comes twice.
      const isReplaced = type !== 'directory' && index.links.originOf(successor) !== origin;
      if (isReplaced) skip('A later entry has the same name, and is kept instead.');
      dropped.add(entry);
    } else if (origin === undefined) {
      skip('It is a hard link to no file in the archive.');
    } else if (!['file', 'symlink', 'directory'].includes(index.entries.typeOf(origin))) {
      skip('It is a hard link to something that a zip cannot hold.');
    } else if (index.pathNodeOf(origin) !== index.pathNodeOf(entry)) {
      losses.hardLinkCopied(index.storedPath(entry));
    }
  }
  return {
    index,
    fateOf: (entry) => (dropped.has(entry) ? 'dropped' : 'changed'),
    changed: (header) => header,
  };
}

/** `onNotice` hears beforehand of all that the zip will not hold. */
export function makeZipCopy(
  source: ArchiveSource,
  output: ByteSink,
  level: number | undefined,
  options: JobOptions,
): Promise<void> {
  return writeArchive(output, { compression: 'zip', level, signal: options.signal }, (writer) =>
    withStored({ ...source, salvage: false }, options, async (stored) => {
      const { signal, onProgress, onNotice } = options;
      const plan = await planZipCopy(
        stored,
        asPass({ signal, onProgress, onNotice }, 0, FIRST_PASS),
      );
      const reading = asPass({ signal, onProgress, content: 'all' as const }, FIRST_PASS, 1);
      await withArchive(stored, reading, (reader) => rewrite(reader, writer, plan));
    }),
  );
}
