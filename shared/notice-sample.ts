import type { Notice } from './notice.js';

const SAMPLE_SIZE = 1000;

/** Counts all of a job's notices, and keeps as many as a window can usefully list. */
export interface NoticeSample {
  readonly counts: Record<Notice['kind'], number>;
  readonly first: Notice[];
}

export function emptySample(): NoticeSample {
  return { counts: { skipped: 0, renamed: 0, lost: 0, note: 0 }, first: [] };
}

export function addNotice(sample: NoticeSample, notice: Notice): void {
  if (sample.counts[notice.kind]++ < SAMPLE_SIZE) sample.first.push(notice);
}
