// Fetches the content of the files whose lines are to be compared.
import path from 'node:path';
import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Version } from '../../../../shared/difference.js';
import { LIMITS } from '../../../../shared/limits.js';
import { byteString, type ByteString, fromText, quotedName } from '../../base/byte-string.js';
import { type DataReader, gather } from '../../base/data-reader.js';
import { diskError, TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { childOf, realPath } from '../../io/disk.js';
import { FileContent } from '../../io/file-content.js';
import type { Stash, Stashed } from '../../io/stash.js';
import type { StoredHeader } from '../../model/header.js';
import { hasParentComponent } from '../../model/path.js';
import { withArchive } from '../../read/archive-reader.js';
import type { IndexCache } from '../../read/indexed/cache.js';
import { IndexedArchive } from '../../read/indexed/indexed-archive.js';
import { reading, type Side } from './side.js';

export type FileVersion = Pick<Version, 'size' | 'content'>;

export interface VersionOptions extends JobOptions {
  /** With this, an archive is read by its index. That suits files that are asked for one by one. */
  readonly cache?: IndexCache | undefined;
}

const NOTHING = Buffer.alloc(0);

/** Gives a function that reads any of these files of one side. */
export async function fetchVersions(
  side: Side,
  versions: readonly (FileVersion | undefined)[],
  stash: Stash,
  options: VersionOptions,
): Promise<(version: FileVersion | undefined) => Promise<Buffer>> {
  if ('folder' in side) {
    return async (version) =>
      version?.content
        ? readInFolder(side.folder, byteString(version.content.path), version.size)
        : NOTHING;
  }

  const wanted = new Set(versions.flatMap((version) => version?.content?.entry ?? []));
  const kept = new Map<number, Stashed>();
  const keep: Take = async (header, content) => {
    if (header.size <= LIMITS.lineDiffBytes) kept.set(header.index, await stash.keep(content));
  };
  // The comparison has already told what there was to say of the archive.
  const quietly = { ...options, onNotice: undefined };
  if (wanted.size > 0)
    await reading(side, quietly, (job) => readEntries(side, wanted, keep, { ...quietly, ...job }));
  return async (version) => {
    if (version?.content === undefined) return NOTHING;
    const place = kept.get(version.content.entry);
    if (place !== undefined && place.end - place.start === version.size)
      return gather(stash.read(place), version.size);
    throw new TarsierError(
      'changed',
      'An archive has changed since it was compared; compare again.',
    );
  };
}

type Take = (header: StoredHeader, content: DataReader) => Promise<void>;

async function readEntries(
  source: ArchiveSource,
  entries: ReadonlySet<number>,
  take: Take,
  job: VersionOptions,
): Promise<void> {
  if (job.cache === undefined || !('files' in source)) {
    return withArchive(source, job, async (reader) => {
      for (
        let left = entries.size, header;
        left > 0 && (header = await reader.next()) !== undefined;
      ) {
        if (!entries.has(header.index)) continue;
        await take(header, reader.content(header));
        left--;
      }
    });
  }
  const archive = new IndexedArchive(source);
  try {
    await archive.fill(job);
    for (const entry of entries)
      await take(await archive.header(entry, job), await archive.content(entry, 0, job));
  } finally {
    await archive.close();
  }
}

async function readInFolder(folder: string, name: ByteString, size: number): Promise<Buffer> {
  try {
    const top = realPath(fromText(folder));
    const isInside =
      !hasParentComponent(name) &&
      realPath(byteString(path.join(top, name))).startsWith(path.join(top, path.sep));
    if (!isInside) throw new Error('it is not in the folder that was compared');
  } catch (error) {
    throw diskError(error, `read ${quotedName(name)}`);
  }
  const file = new FileContent(childOf(fromText(folder), name), { size }, Buffer.allocUnsafe(size));
  return gather(file, size).finally(() => file.close());
}
