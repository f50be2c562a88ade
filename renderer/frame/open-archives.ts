import { ARCHIVE_EXTENSIONS, lastExtension } from '../../shared/compression.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { addToNewArchive } from '../create/create-store.js';
import { api } from '../ipc/api.js';
import { mayLeaveArchive } from './unsaved.js';
import { isUnreadable, useWindow } from './window-store.js';

export async function chooseArchives(): Promise<void> {
  await openArchives(await api.choosePaths({ title: 'Open', kind: 'archive', multiple: true }));
}

/** Tarballs open, if nothing else came with them. Any other drop starts a new archive. */
export async function openOrPack(items: readonly GivenPath[]): Promise<void> {
  if (await areTarballs(items)) await openArchives(items);
  else addToNewArchive(items);
}

export async function reloadArchive(): Promise<void> {
  if (await mayLeaveArchive()) await api.reloadArchive({});
}

export async function openArchives(items: readonly { path: string }[]): Promise<void> {
  if (items.length === 0) return;
  const paths = items.map(({ path }) => path);
  const { status } = useWindow.getState();
  await api.openArchives({ paths, replace: isUnreadable(status) && status?.trail.length === 1 });
}

async function areTarballs(items: readonly GivenPath[]): Promise<boolean> {
  if (items.some((item) => item.isFolder)) return false;
  // One that is named like a tarball opens whatever it is, so that the user hears what is wrong.
  const unnamed = items.filter(({ name }) => !ARCHIVE_EXTENSIONS.includes(lastExtension(name)));
  return unnamed.length === 0 || api.areTarballs({ paths: unnamed.map(({ path }) => path) });
}
