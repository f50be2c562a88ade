import type { browseCalls } from '../../../shared/ipc/browse-calls.js';
import { TarsierError } from '../../engine/error.js';
import type { Handlers } from '../call.js';

function unavailable(): never {
  throw new TarsierError('unsupported', 'This build cannot browse archives.');
}

export const browseHandlers: Handlers<typeof browseCalls> = {
  startScan: unavailable,
  archiveSource: unavailable,
  excerpt: unavailable,
  openNested: unavailable,
  archiveStatus: unavailable,
  findings: unavailable,
  setExpectedRoot: unavailable,
  summarizeSelection: unavailable,
};
