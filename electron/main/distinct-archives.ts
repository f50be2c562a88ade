import type { Output } from '../../shared/ipc/map.js';
import { isOutcome } from '../../shared/ipc/wire.js';
import { WorkerLink } from './worker-link.js';

/**
 * Keeps the first path of each archive, since a file manager sends every selected part of a split
 * one. If that cannot be found out, all are kept, and opening them says what is wrong.
 */
export function distinctArchives(paths: readonly string[]): Promise<readonly string[]> {
  if (paths.length < 2) return Promise.resolve(paths);
  const link = WorkerLink.start();
  return new Promise((resolve) => {
    link.call('distinctArchives', { paths }, (update) => {
      if (!isOutcome(update)) return;
      link.terminate();
      resolve(update.type === 'result' ? (update.value as Output<'distinctArchives'>) : paths);
    });
  });
}
