import type { copyCalls } from '../../../shared/ipc/copy-calls.js';
import type { createCalls } from '../../../shared/ipc/create-calls.js';
import type { extractCalls } from '../../../shared/ipc/extract-calls.js';
import type { reportCalls } from '../../../shared/ipc/report-calls.js';
import type { stackCalls } from '../../../shared/ipc/stack-calls.js';
import type { toolCalls } from '../../../shared/ipc/tool-calls.js';
import type { Handlers } from '../call.js';

type Calls = typeof createCalls &
  Pick<typeof copyCalls, 'copyOut' | 'copyOutIfSmall'> &
  typeof extractCalls &
  typeof reportCalls &
  Pick<typeof stackCalls, 'distinctArchives' | 'partsOfArchive'> &
  Omit<typeof toolCalls, 'stageEdit' | 'stagedEdits'>;

export const jobHandlers: Handlers<Calls> = {
  areArchives: async (...call) => (await import('./create.js')).areArchives(...call),
  distinctArchives: async (...call) =>
    (await import('./distinct-archives.js')).distinctArchives(...call),
  partsOfArchive: async (...call) =>
    (await import('./distinct-archives.js')).partsOfArchive(...call),
  planArchive: async (...call) => (await import('./create.js')).plan(...call),
  createArchive: async (...call) => (await import('./create.js')).create(...call),
  verifyArchive: async (...call) => (await import('./verify.js')).verify(...call),
  planExtraction: async (...call) => (await import('./landing.js')).planExtraction(...call),
  extract: async (...call) => (await import('./extract.js')).extract(...call),
  copyOut: async (...call) => (await import('./copy-out.js')).copyOut(...call),
  copyOutIfSmall: async (...call) => (await import('./copy-out.js')).copyOutIfSmall(...call),
  unfinishedExtractions: async (...call) =>
    (await import('./unfinished.js')).unfinishedExtractions(...call),
  leftBehind: async (...call) => (await import('./unfinished.js')).leftBehind(...call),
  rollBack: async (...call) => (await import('./unfinished.js')).undo(...call),
  keepFiles: async (...call) => (await import('./unfinished.js')).keep(...call),
  exportReport: async (...call) => (await import('./export-report.js')).exportReport(...call),
  searchContents: async (...call) => (await import('./search.js')).search(...call),
  compare: async (...call) => (await import('./compare.js')).compare(...call),
  diffLines: async (...call) => (await import('./compare.js')).diffLines(...call),
  saveEdits: async (...call) => (await import('./save.js')).save(...call),
  planPortableCopy: async (...call) => (await import('./convert.js')).planPortable(...call),
  planZipCopy: async (...call) => (await import('./convert.js')).planZip(...call),
  convertArchive: async (...call) => (await import('./convert.js')).convert(...call),
};
