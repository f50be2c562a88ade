import { create } from 'zustand';
import type { NoticeSample } from '../../shared/notice-sample.js';
import { announce, showInFolderAction, type Action } from './announcements.js';
import { openArchives } from './open-archives.js';

interface JobSummary {
  readonly title: string;
  readonly message: string;
  /** The job made the file or folder at this path. */
  readonly path: string;
  /** Says that the result is an archive, which no window shows yet. */
  readonly canOpen?: boolean;
  /** The user may want to do this next. */
  readonly next?: Action;
  readonly notices: NoticeSample;
}

export const useSummaries = create<{ queue: readonly JobSummary[] }>(() => ({ queue: [] }));

/** Tells how a job went: in a line if there is nothing more to say, and else in a dialog. */
export function summarizeJob(summary: JobSummary): void {
  if (summary.notices.first.length === 0)
    announce({ tone: 'success', message: summary.message, actions: actionsOf(summary) });
  else useSummaries.setState(({ queue }) => ({ queue: [...queue, summary] }));
}

export function actionsOf({ path, canOpen = false, next }: JobSummary): Action[] {
  const open = { label: 'Open', run: () => openArchives([{ path }]) };
  return [...(next ? [next] : []), ...(canOpen ? [open] : []), showInFolderAction(path)];
}

export function dismissSummary(): void {
  useSummaries.setState(({ queue }) => ({ queue: queue.slice(1) }));
}
