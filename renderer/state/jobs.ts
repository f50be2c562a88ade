import { useCallback, useEffect, useRef, useState } from 'react';
import { create } from 'zustand';
import type { Output, PageChannel, Payload } from '../../shared/ipc/map.js';
import type { Outcome } from '../../shared/ipc/wire.js';
import type { Progress } from '../../shared/progress.js';
import { Speedometer, type Speed } from '../../shared/speedometer.js';
import { attempt, type CallOptions, valueOf } from '../ipc/api.js';

export interface RunningJob {
  readonly id: number;
  /** The status bar calls the job this, as in "Extracting". */
  readonly label: string;
  readonly progress?: Progress;
  readonly speed?: Speed | undefined;
  readonly cancelling: boolean;
  readonly cancel: () => void;
}

export const useRunningJobs = create<readonly RunningJob[]>(() => []);

let nextId = 0;

function changeJobs(change: (jobs: readonly RunningJob[]) => readonly RunningJob[]): void {
  useRunningJobs.setState(change, true);
}

/** Runs a job with its progress and a Cancel button in the status bar. Never rejects. */
export async function attemptJob<C extends PageChannel>(
  label: string,
  channel: C,
  payload: Payload<C>,
  options: CallOptions<C> = {},
): Promise<Outcome<Output<C>>> {
  const id = nextId++;
  const speedometer = new Speedometer();
  const controller = new AbortController();
  const signal = AbortSignal.any([controller.signal, ...(options.signal ? [options.signal] : [])]);
  const update = (changes: Partial<RunningJob>): void => {
    changeJobs((jobs) => jobs.map((job) => (job.id === id ? { ...job, ...changes } : job)));
  };
  const cancel = (): void => {
    controller.abort();
  };
  signal.addEventListener('abort', () => {
    update({ cancelling: true });
  });

  changeJobs((jobs) => [...jobs, { id, label, cancelling: false, cancel }]);
  const outcome = await attempt(channel, payload, {
    ...options,
    signal,
    onProgress: (progress) => {
      update({ progress, speed: speedometer.add(progress, performance.now() / 1000) });
      options.onProgress?.(progress);
    },
  });
  changeJobs((jobs) => jobs.filter((job) => job.id !== id));
  return outcome;
}

/** Runs a job as `attemptJob` does, and resolves to its result or rejects with a `CallError`. */
export async function runJob<C extends PageChannel>(
  ...job: Parameters<typeof attemptJob<C>>
): Promise<Output<C>> {
  return valueOf(await attemptJob(...job));
}

export interface JobHandle<C extends PageChannel> {
  readonly running: boolean;
  /** This is undefined until the latest run has ended. */
  readonly outcome: Outcome<Output<C>> | undefined;
  /** Cancels the run before, whose items and outcome are then no longer passed on. */
  readonly start: (payload: Payload<C>, onItems?: CallOptions<C>['onItems']) => void;
  readonly cancel: () => void;
}

/** Gives a component a job that has one run at a time, and is cancelled when the component goes. */
export function useJob<C extends PageChannel>(label: string, channel: C): JobHandle<C> {
  const [state, setState] = useState<Pick<JobHandle<C>, 'running' | 'outcome'>>({
    running: false,
    outcome: undefined,
  });
  const latest = useRef<AbortController>(undefined);
  const cancel = useCallback(() => latest.current?.abort(), []);
  useEffect(() => cancel, [cancel]);

  const start = useCallback<JobHandle<C>['start']>(
    (payload, onItems) => {
      cancel();
      const run = (latest.current = new AbortController());
      setState({ running: true, outcome: undefined });
      void attemptJob(label, channel, payload, {
        signal: run.signal,
        onItems: (items) => {
          if (latest.current === run) onItems?.(items);
        },
      }).then((outcome) => {
        if (latest.current === run) setState({ running: false, outcome });
      });
    },
    [label, channel, cancel],
  );
  return { ...state, start, cancel };
}
