import { api } from '../ipc/api.js';
import { perform } from './announcements.js';
import { mayLeaveArchive } from './close-guard.js';
import { runJob } from './jobs.js';
import { reveal, revealNode } from './navigation.js';
import { useWindow } from './window.js';

/** Shows the tarball that a node holds, in place of the archive that holds it. */
export function openNested(node: number): void {
  perform(
    mayLeaveArchive().then((may) => (may ? runJob('Opening', 'openNested', { node }) : undefined)),
  );
}

/** Goes back to the archive at this place in the trail, and to the row from which it was left. */
export function leaveNested(depth: number): void {
  perform(
    api.leaveNested({ depth }).then((node) => {
      if (node !== undefined) revealNode(node);
    }),
  );
}

/**
 * Selects the last of `entries`, each of which lies in the one before, from the archive at `depth`
 * on.
 */
export async function revealNested(
  depth: number,
  entries: readonly number[],
  line?: number,
): Promise<void> {
  const [way, entry] = [entries.slice(0, -1), entries.at(-1)];
  if (way.length > 0 || useWindow.getState().status?.trail.length !== depth + 1) {
    if (!(await mayLeaveArchive())) return;
    await runJob('Opening', 'followNested', { depth, entries: way });
  }
  if (entry !== undefined) reveal(entry, line);
}
