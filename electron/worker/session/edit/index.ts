import type { toolCalls } from '../../../../shared/ipc/tool-calls.js';
import type { Handlers } from '../../call.js';

export const editHandlers: Handlers<Pick<typeof toolCalls, 'stageEdit' | 'stagedEdits'>> = {
  stageEdit: async (...call) => (await import('./requests.js')).stageEdit(...call),
  stagedEdits: async () => (await import('./requests.js')).stagedEdits(),
};
