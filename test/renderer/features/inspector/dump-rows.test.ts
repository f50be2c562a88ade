import { expect, test } from 'vitest';
import { dumpRows } from '../../../../renderer/features/inspector/header/dump-rows.js';

const bytes = new Uint8Array(128);
bytes[0] = bytes[101] = 0x61;
const section = {
  bytes,
  fields: [
    { offset: 0, length: 100 },
    { offset: 100, length: 28 },
  ],
};

test('a row is cut where its fields meet', () => {
  expect(dumpRows(section, 8, false)[12]).toEqual({
    offset: 96,
    segments: [
      { field: 0, bytes: [0, 0, 0, 0] },
      { field: 1, bytes: [0, 0x61, 0, 0] },
    ],
  });
});

test('only runs of several zero rows in one field are folded', () => {
  const rows = dumpRows(section, 16, true);
  expect(rows.map(({ offset, zeros }) => [offset, zeros])).toEqual([
    [0, undefined],
    [16, 80],
    [96, undefined],
    [112, undefined],
  ]);
});
