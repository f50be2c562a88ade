import fs from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read, write } from '../../../../electron/library/index.js';
import {
  base256,
  END,
  file,
  GNU,
  header,
  longName,
  pax,
  tar,
  utf8,
} from '../../../support/raw-tar.js';
import { inPieces, readAll } from '../../../support/reading.js';
import { scratch } from '../../../support/scratch.js';
import { QUIRKS } from './quirks.js';

describe.each(QUIRKS)('%s', (_name, archive, expected) => {
  test('is read', async () => {
    expect(await readAll(archive)).toMatchObject({ entries: expected, error: undefined });
  });

  test('is read alike a byte at a time', async () => {
    expect(await readAll(inPieces(archive, [1]))).toEqual(await readAll(archive));
  });

  test('keeps its bytes in a rewrite', async () => {
    const copy = (await buffer(write(read(archive)))).subarray(0, -END.length);
    expect(copy).toEqual(archive.subarray(0, copy.length));
    expect(archive.toString('latin1', copy.length)).toMatch(/^\0*(signature)?$/);
  });

  test('means the same when encoded afresh', async () => {
    const { entries } = await readAll(write(read(archive), { format: 'pax' }));
    expect(entries).toMatchObject(
      expected.map((entry) => ({ ...entry, format: expect.any(String) })),
    );
  });
});

test('any split into chunks gives the same entries', async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 1500 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...QUIRKS), sizes, async ([, archive], pieces) => {
      expect(await readAll(inPieces(archive, pieces))).toEqual(await readAll(archive));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('offsets span the extension headers, the content and the padding', async () => {
  const { entries } = await readAll(tar(file('a', 'x'), longName('b'), file('?', 'y'.repeat(513))));
  expect(entries).toMatchObject([
    { headerOffset: 0, contentOffset: 512, endOffset: 1024 },
    { headerOffset: 1024, contentOffset: 2560, endOffset: 3584 },
  ]);
});

test.each([
  ['base-256', (size: number) => header({ name: 'big', size: base256(size, 12), magic: GNU })],
  ['pax', (size: number) => Buffer.concat([pax({ size }), header({ name: 'big' })])],
])('a terabyte member with a %s size is skipped by seeking', async (_name, headerFor) => {
  const size = 2 ** 40;
  const path = join(scratch(), 'big.tar');
  const fd = fs.openSync(path, 'w');
  const start = fs.writeSync(fd, headerFor(size));
  fs.writeSync(fd, tar(file('last', 'x')), 0, undefined, start + size);
  fs.closeSync(fd);
  expect((await readAll(path)).entries).toMatchObject([{ size }, { path: 'last', content: 'x' }]);
});

describe('names in a legacy encoding', () => {
  test.each([
    ['GBK', '\xd6\xd0\xce\xc4', '中文'],
    ['Shift-JIS', '\x95\x5c\x8e\xa6', '表示'],
    ['KOI8-R', '\xcd\xc9\xd2', 'мир'],
    ['Latin-1', 'caf\xe9', 'café'],
  ])('are converted from %s', async (encoding, bytes, path) => {
    expect((await readAll(tar(file(bytes)), { encoding })).entries).toMatchObject([{ path }]);
  });

  test('leave a pax name, which is UTF-8, alone', async () => {
    const archive = tar(pax({ path: utf8('мир') }), file('x'));
    expect((await readAll(archive, { encoding: 'KOI8-R' })).entries).toMatchObject([
      { path: 'мир' },
    ]);
  });

  test.each(['klingon', 'UTF-16LE'])('cannot be in %s', async (encoding) => {
    expect((await readAll(tar(file('a')), { encoding })).error?.code).toBe('invalid-argument');
  });
});

test('entries after the end marker are reported, and salvage reads them', async () => {
  const joined = Buffer.concat([tar(file('a')), tar(file('b'))]);
  expect(await readAll(joined)).toMatchObject({
    entries: [{ path: 'a' }],
    notices: [{ kind: 'skipped', message: expect.stringContaining('at byte 1,536') }],
  });
  expect(await readAll(joined, { salvage: true })).toMatchObject({
    entries: [{ path: 'a' }, { path: 'b' }],
    notices: [],
  });
});
