import { setImmediate as nextTurn } from 'node:timers/promises';
import { CANCELLED } from '../../../shared/failure.js';
import type { Notice } from '../../../shared/notice.js';
import type { Progress } from '../../../shared/progress.js';
import { TarsierError } from './error.js';

/** Every long job takes these options. */
export interface JobOptions {
  /** Cancels the job. An `AbortSignal` fits, and so does a view of a flag in shared memory. */
  readonly signal?: { readonly aborted: boolean } | undefined;
  /** It is called about ten times a second. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Hears of each thing that is skipped, renamed or lost. */
  readonly onNotice?: ((notice: Notice) => void) | undefined;
}

/** Gives the options for one pass of a job, whose progress fills the share `from` to `to` of 1. */
export function asPass<Options extends JobOptions>(
  options: Options,
  from: number,
  to: number,
): Options {
  const onProgress = (progress: Progress): void => {
    const { done, total } = progress;
    const whole = total === undefined ? {} : { done: from * total + (to - from) * done };
    options.onProgress?.({ ...progress, ...whole });
  };
  return { ...options, onProgress };
}

export function cancellation(): TarsierError {
  return new TarsierError(CANCELLED.code, CANCELLED.message);
}

const TURN_MS = 8;
const PROGRESS_MS = 100;

/**
 * Paces a job. The engine uses synchronous calls, which are several times faster for small files,
 * so a job must stop now and then to let its thread answer messages and signals.
 */
export class Pace {
  private nextTurnAt = performance.now() + TURN_MS;
  private nextProgressAt = 0;

  /** Without `measure`, it reports no progress. */
  constructor(
    private readonly options: JobOptions,
    private readonly measure?: () => Progress,
  ) {}

  /** Throws if the job was cancelled, and says whether to `pause`. A job calls it between steps. */
  due(): boolean {
    if (this.options.signal?.aborted === true) throw cancellation();
    return performance.now() >= this.nextTurnAt;
  }

  /** Reports progress, and gives the event loop a turn. */
  async pause(): Promise<void> {
    if (performance.now() >= this.nextProgressAt) this.report();
    await nextTurn();
    this.nextTurnAt = performance.now() + TURN_MS;
  }

  report(): void {
    this.nextProgressAt = performance.now() + PROGRESS_MS;
    if (this.measure !== undefined) this.options.onProgress?.(this.measure());
  }
}
