import type { Failure } from '../../shared/failure.js';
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

/** Makes a call, and resolves to how it ended: it never rejects. */
export function attempt<C extends PageChannel>(
  channel: C,
  payload: Payload<C>,
  { signal, onProgress, onItems }: CallOptions<C> = {},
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
