import { create } from 'zustand';
import type { Failure } from '../../../shared/failure.js';
import { countOf } from '../../../shared/format.js';
import type { ExtractHereEnding } from '../../../shared/ipc/errand-calls.js';
import type { Unfinished } from '../../../shared/ipc/extract-calls.js';
import type { Payload } from '../../../shared/ipc/map.js';
import type { NoticeSample } from '../../../shared/notice-sample.js';
import { quoted } from '../../../shared/visible-text.js';
import { api, CallError } from '../../ipc/api.js';
import { announce } from '../../state/announcements.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { attemptJob } from '../../state/jobs.js';

/** A stopped extraction's files wait for the user to keep them or roll back. */
export interface Stopped {
  readonly unfinished: Unfinished;
  /** An extraction that an earlier run left behind has no failure. */
  readonly failure?: Failure;
  readonly notices?: NoticeSample;
}

export const useStopped = create<{ queue: readonly Stopped[] }>(() => ({ queue: [] }));

export function dismissStopped({ unfinished }: Stopped): void {
  useStopped.setState(({ queue }) => ({
    queue: queue.filter((other) => other.unfinished.folder !== unfinished.folder),
  }));
}

export function askAbout(stopped: Stopped): void {
  dismissStopped(stopped);
  useStopped.setState(({ queue }) => ({ queue: [...queue, stopped] }));
}

export async function offerUnfinished(): Promise<void> {
  for (const unfinished of await api.unfinishedExtractions()) askAbout({ unfinished });
}

/**
 * Resolves to `done` only if it finished with nothing to tell. Rejects if it failed and wrote
 * nothing.
 */
export async function runExtraction(request: Payload<'extract'>): Promise<ExtractHereEnding> {
  announce(undefined);
  let folder: string | undefined;
  const outcome = await attemptJob('Extracting', 'extract', request, {
    onItems: ([begun]) => (folder = begun?.folder),
    isRepeatable: true,
  });

  if (outcome.type === 'failure') {
    // A worker that died, or had to be ended, could not say what it had written. Its record can.
    const { failure } = outcome;
    const unfinished = folder === undefined ? undefined : await api.leftBehind({ folder });
    if (unfinished?.canRollBack === true) askAbout({ unfinished, failure });
    else if (failure.code !== 'cancelled') throw new CallError(failure);
    return endingOf(failure);
  }
  if (outcome.value.type === 'stopped') {
    askAbout(outcome.value);
    return endingOf(outcome.value.failure);
  }
  const { path, isFile, entries, notices } = outcome.value;
  const message = isFile
    ? `Extracted ${quoted(path)}.`
    : `Extracted ${countOf(entries, 'entry', 'entries')} into ${quoted(path)}.`;
  summarizeJob({ title: 'Extraction Finished', message, path, notices });
  return notices.first.length === 0 ? 'done' : 'attention';
}

function endingOf({ code }: Failure): ExtractHereEnding {
  return code === 'cancelled' ? 'cancelled' : 'attention';
}
