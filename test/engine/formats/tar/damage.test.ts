import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  base256,
  blocks,
  entry,
  file,
  header,
  longName,
  pax,
  tar,
} from '../../../support/raw-tar.js';
import { inPieces, readAll } from '../../../support/reading.js';

const GOOD = file('good', 'kept');
const LAST = file('last', 'also kept');
const flipped = (bytes: Buffer, at: number) => Buffer.from(bytes.with(at, bytes[at]! ^ 0xff));
const SPARSE_1 = { 'GNU.sparse.major': 1, 'GNU.sparse.realsize': 100 };
const sparseMap = (map: string) => pax({ 'GNU.sparse.size': 100, 'GNU.sparse.map': map });
const MiB = 1024 * 1024;

describe('after the good entries comes one error, with its offset', () => {
  test.each([
    ['a cut in a header', [file('b').subarray(0, 100)], 'truncated', 1124],
    ['a cut in content', [file('b', 'x'.repeat(600)).subarray(0, 1000)], 'truncated', 2024],
    ['a cut after an extension', [longName('b')], 'truncated', 2048],
    ['a wrong checksum', [flipped(file('b'), 3), LAST], 'bad-checksum', 1024],
    ['an extension of nothing', [tar(pax({ path: 'b' }))], 'bad-header', 1024],
    ['a negative size', [header({ name: 'b', size: base256(-1, 12) })], 'bad-header', 1024],
    [
      'a size past all disks',
      [header({ name: 'b', size: base256(2 ** 70, 12) })],
      'bad-header',
      1024,
    ],
    ['a size that is no number', [header({ name: 'b', size: 'many' })], 'bad-header', 1024],
    ['a negative pax size', [pax({ size: -1 }), file('b')], 'bad-header', 2048],
    [
      'a pax record of the wrong length',
      [entry({ type: 'x' }, '99 path=b\n'), LAST],
      'bad-header',
      1024,
    ],
    ['a pax record of length 0', [entry({ type: 'x' }, '0 path=b\n'), LAST], 'bad-header', 1024],
    [
      'sparse extents that overlap',
      [sparseMap('0,10,5,10'), file('b', 'x'.repeat(20))],
      'bad-header',
      1024,
    ],
    [
      'a sparse extent past the end',
      [sparseMap('95,10'), file('b', 'x'.repeat(10))],
      'bad-header',
      1024,
    ],
    ['a sparse map that wants more data', [sparseMap('0,10'), file('b', 'x')], 'bad-header', 1024],
  ])('%s', async (_name, parts, code, offset) => {
    const archive = Buffer.concat([GOOD, ...parts]);
    for (const source of [archive, inPieces(archive, [7]), gzipSync(archive)]) {
      expect(await readAll(source)).toMatchObject({
        entries: [{ content: 'kept' }],
        error: { code, offset },
      });
    }
  });

  test('a wrong CRC, though it lies past the end marker', async () => {
    const compressed = gzipSync(tar(GOOD, Buffer.alloc(3 * MiB)));
    expect(await readAll(flipped(compressed, compressed.length - 6))).toMatchObject({
      entries: [{ content: 'kept' }],
      error: { code: 'bad-compression' },
    });
  });
});

test.each([
  ['a pax header', [header({ type: 'x', size: 16 * MiB + 1 })], '16 MiB'],
  ['a long name', [header({ type: 'L', size: 2 ** 32 })], '16 MiB'],
  ['a sparse map', [pax(SPARSE_1), file('b', blocks('999999999\n'))], '16 MiB'],
  ['a path’s length', [longName('x'.repeat(64 * 1024 + 1)), file('b')], '64 KiB'],
  ['a path’s depth', [longName('x/'.repeat(2048) + 'x'), file('b')], '2,048 components'],
  ['one entry’s extensions', Array(5).fill(longName('x'.repeat(15 * MiB))), '64 MiB'],
  [
    'global keywords',
    [
      pax(
        Array.from({ length: 4097 }, (_, at) => [`k${at}`, 1]),
        'g',
      ),
    ],
    '4096 keywords',
  ],
])('the limit on %s is named', async (_name, parts, limit) => {
  expect((await readAll(tar(GOOD, ...parts))).error).toMatchObject({
    code: 'limit',
    message: expect.stringContaining(limit),
  });
});

test.each([
  [Buffer.alloc(0), 'an empty file'],
  [Buffer.from(`%PDF-${'x'.repeat(600)}`), 'a PDF document'],
  [Buffer.from('\n<!DOCTYPE html><title>404</title>'), 'an HTML web page'],
  [Buffer.from('just words\n'), 'text'],
  [gzipSync('just words\n'), 'a single file compressed with gzip'],
  [Buffer.concat([Buffer.alloc(32768), Buffer.from('\x01CD001')]), 'not a tar archive'],
])('what is not a tar is named: %#', async (bytes, name) => {
  for (const salvage of [false, true]) {
    expect((await readAll(bytes, { salvage })).error).toMatchObject({
      code: 'not-tar',
      message: expect.stringContaining(name),
    });
  }
});

describe('salvage goes on at the next header, and says what was lost', () => {
  test.each([
    ['a broken header', flipped(file('b', 'x'.repeat(600)), 3), 2560],
    ['bytes that were put in', Buffer.from('x'.repeat(77)), 1101],
    ['a blanked header', Buffer.concat([Buffer.alloc(512), blocks('its content')]), 2048],
  ])('%s', async (_name, damage, end) => {
    expect(await readAll(tar(GOOD, damage, LAST), { salvage: true })).toMatchObject({
      entries: [{ content: 'kept' }, { content: 'also kept' }],
      notices: [{ kind: 'lost', start: 1024, end }],
      error: undefined,
    });
  });

  test('dropped bytes cast doubt on the entry before', async () => {
    const shortened = file('b', 'x'.repeat(600)).subarray(0, -100);
    const { notices } = await readAll(tar(shortened, GOOD, LAST), { salvage: true });
    expect(notices).toMatchObject([
      { message: expect.stringContaining('entry before it may be wrong') },
    ]);
  });

  test('a wrong CRC casts doubt on all that it covers, and blames no bytes after the end', async () => {
    const packed = gzipSync(tar(GOOD, LAST, Buffer.alloc(4096)));
    const { notices } = await readAll(flipped(packed, packed.length - 6), { salvage: true });
    expect(notices).toMatchObject([
      { kind: 'lost', message: expect.stringMatching(/may be wrong\.$/) },
    ]);
  });

  test('a first header that is gone', async () => {
    const archive = tar(Buffer.alloc(700, 0xaa), LAST);
    expect(await readAll(archive, { salvage: true })).toMatchObject({
      entries: [{ path: 'last' }],
      notices: [{ kind: 'lost', start: 0, end: 700 }],
    });
  });
});
