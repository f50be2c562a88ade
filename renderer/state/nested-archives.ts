import { api } from '../ipc/api.js';
import { perform } from './announcements.js';
import { mayLeaveArchive } from './close-guard.js';
import { runJob } from './jobs.js';
import { revealNode } from './navigation.js';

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
