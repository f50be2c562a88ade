import { ARCHIVE_EXTENSIONS, lastExtension } from '../../shared/compression.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { addToNewArchive } from '../features/create/index.js';
import { api } from '../ipc/api.js';
import { openArchives } from '../state/open-archives.js';

/** Tarballs open, if nothing else came with them. Any other drop starts a new archive. */
export async function openOrPack(items: readonly GivenPath[]): Promise<void> {
  if (await areTarballs(items)) await openArchives(items);
  else addToNewArchive(items);
}

async function areTarballs(items: readonly GivenPath[]): Promise<boolean> {
  if (items.some((item) => item.isFolder)) return false;
  // One that is named like a tarball opens whatever it is, so that the user hears what is wrong.
  const unnamed = items.filter(({ name }) => !ARCHIVE_EXTENSIONS.includes(lastExtension(name)));
  return unnamed.length === 0 || api.areTarballs({ paths: unnamed.map(({ path }) => path) });
}
