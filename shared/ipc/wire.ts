// This file describes the messages between the page, the main process and the workers.

import type { Failure } from '../failure.js';
import type { Progress } from '../progress.js';
import type {
  EventData,
  EventName,
  Item,
  Output,
  PageChannel,
  Payload,
  WorkerChannel,
} from './map.js';

/** Says how a call ended. */
export type Outcome<Value = unknown> =
  | { readonly type: 'result'; readonly value: Value }
  | { readonly type: 'failure'; readonly failure: Failure };

/** A caller hears these in order, the same from worker to page. An outcome comes last, and once. */
export type Update<Value = unknown, Streamed = unknown> =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'items'; readonly items: readonly Streamed[] }
  | Outcome<Value>;

export function isOutcome(update: Update): update is Outcome {
  return update.type === 'result' || update.type === 'failure';
}

/** These Electron channels join the preload and the main process. */
export const WIRE = {
  call: 'tarsier:call',
  cancel: 'tarsier:cancel',
  drop: 'tarsier:drop',
  paste: 'tarsier:paste',
  update: 'tarsier:update',
  event: 'tarsier:event',
} as const;

/** The page can reach only this, as `window.tarsier`. Each method returns the way to stop it. */
export type Bridge = {
  readonly [C in PageChannel]: (
    payload: Payload<C>,
    onUpdate: (update: Update<Output<C>, Item<C>>) => void,
  ) => () => void;
} & {
  readonly [E in EventName]: (listener: (data: EventData<E>) => void) => () => void;
};

export interface WorkerSetup {
  /** Private copies go in this folder. It may not exist yet, and the main process removes it. */
  readonly scratch: string;
}

export type ToWorker =
  | {
      readonly type: 'call';
      readonly id: number;
      readonly channel: WorkerChannel;
      readonly input: unknown;
      /**
       * The flag is in shared memory, so that a worker sees a cancel without returning to its event
       * loop.
       */
      readonly cancelled: Int32Array;
    }
  | { readonly type: 'answer'; readonly id: number; readonly outcome: Outcome };

export type FromWorker =
  | { readonly type: 'update'; readonly id: number; readonly update: Update }
  | { readonly type: 'event'; readonly name: EventName; readonly data: unknown }
  | { readonly type: 'grant'; readonly path: string }
  /** Names a file that must not outlive the worker. */
  | { readonly type: 'temporary'; readonly path: string }
  | {
      readonly type: 'ask';
      readonly id: number;
      readonly channel: WorkerChannel;
      readonly input: unknown;
    };
