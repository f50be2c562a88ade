import { expect, test } from 'vitest';
import { TarsierError } from '../../electron/engine/base/error.js';
import { runCall } from '../../electron/worker/call.js';
import type { Update } from '../../shared/ipc/wire.js';

async function updatesOf(handler: Parameters<typeof runCall>[0], flag = new Int32Array(1)) {
  const updates: Update[] = [];
  await runCall(handler, flag, (update) => updates.push(update));
  return updates;
}

test('streamed items arrive in order and in batches, all before the result', async () => {
  const items = Array.from({ length: 10_000 }, (_, index) => index);
  const updates = await updatesOf(({ stream }) => {
    items.forEach(stream);
    return 'done';
  });
  expect(updates.at(-1)).toEqual({ type: 'result', value: 'done' });
  expect(updates.flatMap((update) => (update.type === 'items' ? update.items : []))).toEqual(items);
  expect(updates.length).toBeLessThan(items.length / 10);
});

test('what was streamed before a failure still arrives', async () => {
  const updates = await updatesOf(({ stream }) => {
    stream('a');
    stream('b');
    throw new TarsierError('truncated', 'Cut short.', { offset: 512 });
  });
  expect(updates.flatMap((update) => (update.type === 'items' ? update.items : []))).toEqual([
    'a',
    'b',
  ]);
  expect(updates.at(-1)).toEqual({
    type: 'failure',
    failure: { code: 'truncated', message: 'Cut short.', offset: 512 },
  });
});

test('a handler sees a cancel without yielding', async () => {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const updates = await updatesOf(({ signal }) => {
    const before = signal.aborted;
    Atomics.store(flag, 0, 1);
    return [before, signal.aborted];
  }, flag);
  expect(updates).toEqual([{ type: 'result', value: [false, true] }]);
});
