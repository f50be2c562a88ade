import type { inspectCalls } from '../../../../shared/ipc/inspect-calls.js';
import type { Handlers } from '../../call.js';
import { shownArchive } from '../open-archives.js';
import { describeHeader, hashContent, showHeader } from './entry.js';
import { fileOf } from './entry-file.js';
import { pagerNamed, preview } from './preview.js';

export const inspectHandlers: Handlers<typeof inspectCalls> = {
  preview: ({ node }, job) => preview(shownArchive(), node, job),

  async textPage({ entry, encoding, at }, job) {
    return (await pagerNamed(shownArchive(), entry, encoding)).pageAt(at, job);
  },

  async measureText({ entry, encoding }, job) {
    return (await pagerNamed(shownArchive(), entry, encoding)).measure(job, job.stream);
  },

  async bytePage({ entry, start, length }, job) {
    const bytes = new Uint8Array(await fileOf(shownArchive(), entry).read(start, length, job));
    return { start, end: start + bytes.length, bytes };
  },

  entryDetails: ({ entry }, job) => describeHeader(shownArchive(), entry, job),
  hashEntry: ({ entry }, job) => hashContent(shownArchive(), entry, job),
  headerView: ({ entry, position }, job) => showHeader(shownArchive(), entry, position, job),
};
