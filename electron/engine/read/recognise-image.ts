// This file says whether an archive is a saved container image. The code that can tell is loaded
// only for a likely one.
import type { StoredSource } from '../../../shared/archive-source.js';
import type { JobOptions } from '../base/job.js';
import { IndexedArchive } from './indexed/indexed-archive.js';
import { imageFolderOf } from './stack/image/image-folder.js';

/** Gives the names of the images in an archive that has been indexed as it is stored. */
export async function imageNamesIn(archive: IndexedArchive, job: JobOptions): Promise<string[]> {
  const { index } = archive;
  const folder = imageFolderOf(index);
  if (folder === undefined) return [];
  const { imagesIn } = await import('./stack/image/catalogue.js');
  const { SavedFiles } = await import('./stack/image/saved-files.js');
  const files = new SavedFiles(index, folder, (entry) => archive.read(entry, 0, Infinity, job));
  return (await imagesIn(files)).map(({ name }) => name);
}

/** Does as `imageNamesIn` for an archive that has yet to be scanned. */
export async function imageNamesOf(
  source: StoredSource,
  { signal }: JobOptions,
): Promise<string[]> {
  const archive = new IndexedArchive({
    ...source,
    image: false,
    tag: undefined,
    overlays: undefined,
  });
  try {
    await archive.fill({ signal });
    return await imageNamesIn(archive, { signal });
  } finally {
    await archive.close();
  }
}
