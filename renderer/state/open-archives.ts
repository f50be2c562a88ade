import { api } from '../ipc/api.js';
import { mayLeaveArchive } from './close-guard.js';
import { rescan } from './rescan.js';
import { isUnreadable, useWindow } from './window.js';

export async function reloadArchive(): Promise<void> {
  if (await mayLeaveArchive()) await rescan();
}

/** Asks where an archive that has been moved is now, and goes on with it there. */
export async function locateArchive(): Promise<void> {
  const [found] = await api.choosePaths({ title: 'Locate the Archive', kind: 'archive' });
  if (found !== undefined) await api.locateArchive({ path: found.path });
}

export async function openArchives(
  items: readonly { path: string }[],
  together = false,
): Promise<void> {
  if (items.length === 0) return;
  const paths = items.map(({ path }) => path);
  const { status } = useWindow.getState();
  await api.openArchives({
    paths,
    together,
    replace: isUnreadable(status) && status?.trail.length === 1,
  });
}
