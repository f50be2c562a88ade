import type { Progress } from './progress.js';

/** A job is slow to start, and changes pace with the files it meets, so only this much counts. */
const MEMORY_SECONDS = 5;
/** Over less than this, a rate is mostly chance. */
const SETTLING_SECONDS = 0.5;

export interface Speed {
  readonly bytesPerSecond: number;
  readonly secondsLeft: number | undefined;
}

/** Turns a job's reports of progress into its recent speed. */
export class Speedometer {
  private readonly samples: { seconds: number; progress: Progress }[] = [];

  /** Takes in a report, and gives the speed once there is enough to go by. */
  add(progress: Progress, seconds: number): Speed | undefined {
    const { samples } = this;
    // A job that goes back has begun another pass.
    if (progress.done < (samples.at(-1)?.progress.done ?? 0)) samples.length = 0;
    samples.push({ seconds, progress });
    while (seconds - (samples[1]?.seconds ?? seconds) >= MEMORY_SECONDS) samples.shift();

    const [first = { seconds, progress }] = samples;
    const span = seconds - first.seconds;
    if (span < SETTLING_SECONDS) return undefined;
    const { done, total, bytes } = progress;
    const rate = (done - first.progress.done) / span;
    return {
      bytesPerSecond: (bytes - first.progress.bytes) / span,
      secondsLeft: total !== undefined && rate > 0 ? Math.max(0, total - done) / rate : undefined,
    };
  }
}
