import { perform } from '../frame/announcements.js';
import { runJob } from '../frame/jobs.js';
import { mayLeaveArchive } from '../frame/unsaved.js';
import { api, CallError } from '../ipc/api.js';
import { revealNode } from './navigation.js';

/** Shows the tarball that a node holds, in place of the archive that holds it. */
export function openNested(node: number): void {
  perform(enter(node));
}

async function enter(node: number): Promise<void> {
  if (!(await mayLeaveArchive())) return;
  const outcome = await runJob('Opening', 'openNested', { node });
  if (outcome.type === 'failure') throw new CallError(outcome.failure);
}

/** Goes back to the archive at this place in the trail, and to the row from which it was left. */
export function leaveNested(depth: number): void {
  perform(
    api.leaveNested({ depth }).then((node) => {
      if (node !== undefined) revealNode(node);
    }),
  );
}
