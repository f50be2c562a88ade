import { expect, test } from 'vitest';
import { Column } from '../../../electron/engine/base/column.js';

test('is 0 wherever it was not set, and the same after saving and loading', () => {
  const values = new Map([
    [0, -1.5],
    [8191, 2 ** 53],
    [8192, 3],
    [100_000, 4],
    [200_000, 0],
  ]);
  const column = new Column(Float64Array);
  column.set(200_000, 9);
  for (const [index, value] of values) column.set(index, value);
  const parts = column.save().map((part) => Uint8Array.from(part).buffer);
  const loaded = new Column(Float64Array);
  loaded.load({ next: () => parts.shift() });

  expect(parts).toEqual([]);
  for (const index of [-1, 1, 50_000, 100_001, 1e7, ...values.keys()]) {
    const expected = values.get(index) ?? 0;
    expect([column.get(index), loaded.get(index)]).toEqual([expected, expected]);
  }
});
