import type { WorkerChannel } from '../../shared/ipc/map.js';
import { isOutcome, type Update } from '../../shared/ipc/wire.js';
import type { Progress } from '../../shared/progress.js';
import { WorkerLink, type WorkerOwner } from './worker-link.js';

/** A cancelled job has this long to tidy up. Then its thread is ended, all within a second. */
const GRACE_MS = 800;

interface RunningJob {
  /** Says whether the user knows of the job, and would mind losing it. */
  readonly visible: boolean;
  readonly cancel: () => void;
  readonly finished: Promise<void>;
  progress?: Progress;
}

/** Runs the jobs of one window, each in a worker of its own. */
export class Jobs {
  private readonly running = new Set<RunningJob>();

  constructor(
    private readonly owner: WorkerOwner,
    private readonly onChange: () => void,
  ) {}

  get busy(): boolean {
    return this.visible().length > 0;
  }

  /**
   * Gives the progress, from 0 to 1, of the job that is furthest behind, or undefined if none knows
   * its total.
   */
  get fraction(): number | undefined {
    const known = this.visible().flatMap(({ progress }) =>
      progress?.total ? [Math.min(1, progress.done / progress.total)] : [],
    );
    return known.length === 0 ? undefined : Math.min(...known);
  }

  /** Starts a job, and returns the way to cancel it. */
  start(
    channel: WorkerChannel,
    input: unknown,
    visible: boolean,
    onUpdate: (update: Update) => void,
  ): () => void {
    const link = visible ? WorkerLink.take(this.owner) : WorkerLink.start(this.owner);
    let deadline: NodeJS.Timeout | undefined;
    let finish = (): void => undefined;

    const raiseFlag = link.call(channel, input, (update) => {
      if (update.type === 'progress') job.progress = update.progress;
      if (isOutcome(update)) {
        clearTimeout(deadline);
        link.terminate();
        this.running.delete(job);
        finish();
      }
      this.onChange();
      onUpdate(update);
    });

    const job: RunningJob = {
      visible,
      finished: new Promise((resolve) => (finish = resolve)),
      cancel: () => {
        raiseFlag();
        deadline ??= setTimeout(() => {
          link.terminate();
        }, GRACE_MS);
      },
    };
    this.running.add(job);
    this.onChange();
    return job.cancel;
  }

  async cancelAll(): Promise<void> {
    const jobs = [...this.running];
    for (const job of jobs) job.cancel();
    await Promise.all(jobs.map((job) => job.finished));
  }

  private visible(): RunningJob[] {
    return [...this.running].filter((job) => job.visible);
  }
}
