import { dropIntentOf } from '../../shared/drop-intent.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { addToNewArchive } from '../features/create/index.js';
import { openSeveral } from '../features/stack/index.js';
import { api } from '../ipc/api.js';
import { announce } from '../state/announcements.js';

export async function chooseArchives(): Promise<void> {
  await openSeveral(await api.choosePaths({ title: 'Open', kind: 'archive', multiple: true }));
}

/** Archives open, if nothing else came with them. Any other drop starts a new archive. */
export async function openOrPack(items: readonly GivenPath[]): Promise<void> {
  if (await areArchives(items)) await openDropped(items);
  else addToNewArchive(items);
}

/** Opens files whatever their names, as File › Open does. A folder can only be packed. */
export async function openIfFiles(items: readonly GivenPath[]): Promise<void> {
  if (items.some((item) => item.isFolder)) addToNewArchive(items);
  else await openDropped(items);
}

/** Every drop and paste that opens archives ends here. */
async function openDropped(archives: readonly GivenPath[]): Promise<void> {
  // What was saved in a temporary copy, or extracted beside it, would go when the copy does.
  if (archives.some((item) => item.lastingFolder !== undefined)) {
    const message = 'To look into an archive that is inside another, double-click it there.';
    announce({ tone: 'note', message });
    return;
  }
  await openSeveral(archives);
}

async function areArchives(items: readonly GivenPath[]): Promise<boolean> {
  if (items.some((item) => dropIntentOf(item) === 'pack')) return false;
  const unknown = items.filter((item) => dropIntentOf(item) === 'unknown');
  return unknown.length === 0 || api.areArchives({ paths: unknown.map(({ path }) => path) });
}
