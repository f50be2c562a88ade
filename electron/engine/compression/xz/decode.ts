import { isDamage } from '../../../../shared/failure.js';
import type { DecodeContext, DecodeEvents, StreamFact } from '../codec.js';
import type { InputWindow } from '../input-window.js';
import { Lanes } from '../lanes.js';
import { Dispatcher, type Slice } from './dispatch.js';

const MOST_LANES = 4;
/** So many slices keep one lane at work. */
const NEAR_AHEAD = 4;

export async function* decode(input: InputWindow, context: DecodeContext): DecodeEvents {
  const lanes = new Lanes('xz-decoder', MOST_LANES, context.memoryLimit);
  const dispatcher = new Dispatcher(input, context, lanes);
  try {
    for await (const item of readAhead(dispatcher.run())) {
      if (item.type !== 'slice') {
        yield item;
        continue;
      }
      const { length, fault, unread = 0 } = await item.result;
      if (length > 0) yield item.buffer.subarray(0, length);
      dispatcher.spare.push(item.buffer);
      if (fault === undefined) continue;
      const error = input.fault(
        fault,
        Math.max(item.start, item.end - unread),
        context.memoryLimit,
      );
      if (!context.salvage || !isDamage(error)) throw error;
      yield { type: 'lost', start: item.start, end: item.end };
    }
  } finally {
    await lanes.close();
  }
}

/**
 * Pulls items before they are wanted, which is what sets the lanes to work. It starts near, as a
 * reader may want one small file. An error waits for its turn like any item.
 */
async function* readAhead(
  items: AsyncGenerator<Slice | StreamFact, void>,
): AsyncGenerator<Slice | StreamFact, void> {
  const queue: (Slice | StreamFact)[] = [];
  let depth = NEAR_AHEAD;
  try {
    for await (const item of items) {
      queue.push(item);
      if (item.type === 'slice') depth = Math.min(depth, NEAR_AHEAD + item.span);
      if (queue.length < depth) continue;
      yield* queue.splice(0, queue.length - depth + 1);
      depth += 2;
    }
  } catch (error) {
    yield* queue;
    throw error;
  }
  yield* queue;
}
