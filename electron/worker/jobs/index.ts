import type { createCalls } from '../../../shared/ipc/create-calls.js';
import type { extractCalls } from '../../../shared/ipc/extract-calls.js';
import type { reportCalls } from '../../../shared/ipc/report-calls.js';
import type { Handlers } from '../call.js';

function unavailable(): never {
  throw new Error('this build cannot write files');
}

export const jobHandlers: Handlers<typeof createCalls & typeof extractCalls & typeof reportCalls> =
  {
    areTarballs: async (...call) => (await import('./are-tarballs.js')).areTarballs(...call),
    planArchive: async (...call) => (await import('./create.js')).plan(...call),
    createArchive: async (...call) => (await import('./create.js')).create(...call),
    planExtraction: unavailable,
    extract: unavailable,
    copyOut: unavailable,
    unfinishedExtractions: unavailable,
    rollBack: unavailable,
    keepFiles: unavailable,
    exportReport: async (...call) => (await import('./export-report.js')).exportReport(...call),
  };
