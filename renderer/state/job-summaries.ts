import { create } from 'zustand';
import type { NoticeSample } from '../../shared/notice-sample.js';
import { announceSaved } from './announcements.js';

interface JobSummary {
  readonly title: string;
  readonly message: string;
  /** This is what the job made. */
  readonly path: string;
  readonly notices: NoticeSample;
}

export const useSummaries = create<{ queue: readonly JobSummary[] }>(() => ({ queue: [] }));

/** Tells how a job went: in a line if there is nothing more to say, and else in a dialog. */
export function summarizeJob(summary: JobSummary): void {
  if (summary.notices.first.length === 0) announceSaved(summary.message, summary.path);
  else useSummaries.setState(({ queue }) => ({ queue: [...queue, summary] }));
}

export function dismissSummary(): void {
  useSummaries.setState(({ queue }) => ({ queue: queue.slice(1) }));
}
