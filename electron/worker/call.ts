import type { Channel, Input, Item, Output } from '../../shared/ipc/map.js';
import type { Update } from '../../shared/ipc/wire.js';
import type { Progress } from '../../shared/progress.js';
import { toFailure } from '../engine/base/index.js';

/**
 * Links a handler to its caller. It fits wherever the engine takes `JobOptions`, spread or whole.
 */
export interface CallContext<Streamed = never> {
  readonly signal: { readonly aborted: boolean };
  readonly onProgress: (progress: Progress) => void;
  /** Sends a partial result. They travel in batches, so one call for each is cheap. */
  readonly stream: (item: Streamed) => void;
}

export type Handler<C extends Channel> = (
  input: Input<C>,
  context: CallContext<Item<C>>,
) => Output<C> | Promise<Output<C>>;

/** Holds a handler for each call of one feature. */
export type Handlers<Calls> = { readonly [C in keyof Calls & Channel]: Handler<C> };

const BATCH_MS = 50;

/** Runs a handler, and turns all that it says, returns or throws into updates. */
export async function runCall(
  handler: (context: CallContext<unknown>) => unknown,
  cancelled: Int32Array,
  send: (update: Update) => void,
): Promise<void> {
  let batch: unknown[] = [];
  let flushedAt = -Infinity;
  let timer: NodeJS.Timeout | undefined;

  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (batch.length === 0) return;
    send({ type: 'items', items: batch });
    batch = [];
    flushedAt = performance.now();
  };

  const context: CallContext<unknown> = {
    signal: {
      get aborted() {
        return Atomics.load(cancelled, 0) !== 0;
      },
    },
    onProgress: (progress) => {
      send({ type: 'progress', progress });
    },
    stream: (item) => {
      batch.push(item);
      if (performance.now() - flushedAt >= BATCH_MS) flush();
      else timer ??= setTimeout(flush, BATCH_MS);
    },
  };

  try {
    const value = await handler(context);
    flush();
    send({ type: 'result', value });
  } catch (error) {
    flush();
    send({ type: 'failure', failure: toFailure(error) });
  }
}
