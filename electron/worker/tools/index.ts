import type { toolCalls } from '../../../shared/ipc/tool-calls.js';
import type { Handlers } from '../call.js';

export const toolHandlers: Handlers<typeof toolCalls> = {
  searchContents: async (...call) => (await import('./search.js')).search(...call),
  compare: async (...call) => (await import('./compare.js')).compare(...call),
  diffLines: async (...call) => (await import('./compare.js')).diffLines(...call),
  stageEdit: async (...call) => (await import('./staging.js')).stageEdit(...call),
  stagedEdits: async () => (await import('./staging.js')).stagedEdits(),
  saveEdits: async (...call) => (await import('./save.js')).save(...call),
  planPortableCopy: async (...call) => (await import('./convert.js')).planPortable(...call),
  convertArchive: async (...call) => (await import('./convert.js')).convert(...call),
};
