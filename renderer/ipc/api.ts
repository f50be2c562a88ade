import { CANCELLED, type Failure, needsPassword } from '../../shared/failure.js';
import type {
  EventData,
  EventName,
  Item,
  Output,
  PageChannel,
  Payload,
} from '../../shared/ipc/map.js';
import type { Bridge, Outcome, Update } from '../../shared/ipc/wire.js';
import type { Progress } from '../../shared/progress.js';
import { askPassword, retryLocked, usePassword } from './password.js';

declare global {
  interface Window {
    readonly tarsier: Bridge;
  }
}

export interface CallOptions<C extends PageChannel> {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Receives, in batches, what the call streams ahead of its result. */
  readonly onItems?: (items: readonly Item<C>[]) => void;
  /** The call only serves what is on show, so it does not insist on a password. */
  readonly isUnasked?: boolean;
  /** Later items take the place of earlier ones, so the call may be made again after some came. */
  readonly isRepeatable?: boolean;
}

export class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallError) return error.failure;
  return { code: 'internal', message: `Something unexpected went wrong: ${String(error)}` };
}

/**
 * Makes a call, and resolves to how it ended: it never rejects. One that needs the archive's
 * password asks the user, and is made again.
 */
export async function attempt<C extends PageChannel>(
  channel: C,
  payload: Payload<C>,
  options: CallOptions<C> = {},
): Promise<Outcome<Output<C>>> {
  const { signal, onItems, isUnasked = false } = options;
  // What has handed over part of its result cannot be repeated.
  let batches = 0;
  const counting: CallOptions<C> = {
    ...options,
    onItems: (items) => {
      batches++;
      onItems?.(items);
    },
  };
  for (let tries = 0; ; tries++) {
    const outcome = await attemptOnce(channel, payload, counting);
    if (outcome.type === 'result' && tries > 0) retryLocked();
    if (outcome.type === 'result' || !needsPassword(outcome.failure)) return outcome;
    if (signal?.aborted === true || (isUnasked && usePassword.getState().isDeclined))
      return outcome;
    if (batches > 0 && options.isRepeatable !== true) return outcome;
    const isGiven = await askPassword(outcome.failure, (password) =>
      attemptOnce('setPassword', { password }, {}),
    );
    if (!isGiven) return isUnasked ? outcome : { type: 'failure', failure: CANCELLED };
  }
}

function attemptOnce<C extends PageChannel>(
  channel: C,
  payload: Payload<C>,
  { signal, onProgress, onItems }: CallOptions<C>,
): Promise<Outcome<Output<C>>> {
  const method = window.tarsier[channel] as (
    payload: unknown,
    onUpdate: (update: Update<Output<C>, Item<C>>) => void,
  ) => () => void;
  return new Promise((resolve) => {
    const cancel = method(payload, (update) => {
      if (update.type === 'progress') onProgress?.(update.progress);
      else if (update.type === 'items') onItems?.(update.items);
      else {
        signal?.removeEventListener('abort', cancel);
        resolve(update);
      }
    });
    if (signal?.aborted === true) cancel();
    else signal?.addEventListener('abort', cancel);
  });
}

export function valueOf<Value>(outcome: Outcome<Value>): Value {
  if (outcome.type === 'failure') throw new CallError(outcome.failure);
  return outcome.value;
}

type Api = {
  readonly [C in PageChannel]: (
    payload: Payload<C>,
    options?: CallOptions<C>,
  ) => Promise<Output<C>>;
};

/** Offers every call as a method that resolves to its result, or rejects with a `CallError`. */
export const api = new Proxy({} as Api, {
  get:
    <C extends PageChannel>(_target: Api, channel: C) =>
    async (payload: Payload<C>, options?: CallOptions<C>): Promise<Output<C>> =>
      valueOf(await attempt(channel, payload, options)),
});

/** Returns the way to stop listening, so it can be the whole body of an effect. */
export function listen<E extends EventName>(
  name: E,
  listener: (data: EventData<E>) => void,
): () => void {
  const subscribe = window.tarsier[name] as (listener: (data: EventData<E>) => void) => () => void;
  return subscribe(listener);
}
