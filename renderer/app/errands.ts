import { addToNewArchive } from '../features/create/index.js';
import { extractHere } from '../features/extract/index.js';
import { api, listen } from '../ipc/api.js';
import { perform } from '../state/announcements.js';

/** Does what the file manager's menu has asked of this window, now and from now on. */
export function connectErrands(): void {
  listen('errandWaiting', () => {
    perform(runErrands());
  });
  perform(runErrands());
}

async function runErrands(): Promise<void> {
  for (const errand of await api.takeErrands()) {
    if (errand.type === 'create') addToNewArchive(errand.items);
    else perform(extractHere(errand.remaining));
  }
}
