import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  directoryEntry,
  fileEntry,
  hardlinkEntry,
  symlinkEntry,
} from '../../../../electron/library/entries.js';
import { headerBytes } from '../../../../electron/library/headers.js';
import { read, write } from '../../../../electron/library/index.js';
import { readAll } from '../../../support/reading.js';

const bytes = (maxLength: number) =>
  fc
    .uint8Array({ min: 1, minLength: 1, maxLength, size: 'max' })
    .map((array) => Buffer.from(array));
const words = fc
  .array(
    fc.string({ unit: fc.constantFrom(...'abcé中. '), minLength: 1, maxLength: 70, size: 'max' }),
    { minLength: 1, maxLength: 6 },
  )
  .map((names) => Buffer.from(names.join('/')));
const path = fc.oneof(words, bytes(300)).filter((name) => name.at(-1) !== 0x2f);
const id = fc.oneof(fc.nat(70_000), fc.maxSafeNat());
const anyEntry = fc.record({
  type: fc.constantFrom('file', 'directory', 'symlink', 'hardlink'),
  path,
  target: path,
  content: fc.uint8Array({ maxLength: 1100, size: 'max' }),
  mode: fc.nat(0o7777),
  uid: id,
  gid: id,
  uname: bytes(31),
  mtime: fc.integer({ min: -(2 ** 40), max: 2 ** 40 }),
});

test.each(['pax', 'gnu'] as const)(
  'writing %s and then reading is the identity',
  async (format) => {
    await fc.assert(
      fc.asyncProperty(fc.array(anyEntry, { maxLength: 5 }), async (specs) => {
        const entries = specs.map(({ type, path, target, content, ...attributes }) => {
          if (type === 'file') return fileEntry(path, content, attributes);
          if (type === 'directory') return directoryEntry(path, attributes);
          return (type === 'symlink' ? symlinkEntry : hardlinkEntry)(path, target, attributes);
        });
        let count = 0;
        for await (const entry of read(write(entries, { format }))) {
          const original = entries[count++]!;
          expect(entry.toJSON()).toMatchObject(original.toJSON());
          expect(await entry.bytes()).toEqual(await original.bytes());
        }
        expect(count).toBe(entries.length);
      }),
      { seed: 2, numRuns: 150 },
    );
  },
);

describe('the plainest format that fits', () => {
  test.each([
    ['a plain file', fileEntry('a', ''), []],
    ['a path that splits at a slash', fileEntry(`${'p'.repeat(155)}/${'n'.repeat(100)}`, ''), []],
    ['a long name', fileEntry('n'.repeat(101), ''), ['path']],
    ['a name outside ASCII', fileEntry('café', ''), ['path']],
    ['a long target', symlinkEntry('a', 't'.repeat(101)), ['linkpath']],
    ['a large id', fileEntry('a', '', { uid: 8 ** 7 }), ['uid']],
    ['a time before 1970', fileEntry('a', '', { mtime: -1 }), ['mtime']],
    ['a fraction of a second', fileEntry('a', '', { mtime: new Date(1500) }), ['mtime']],
  ])('%s', async (_name, entry, keywords) => {
    const [stored] = (await readAll(write([entry]))).entries;
    expect(Object.keys(stored!.pax)).toEqual(keywords);
    expect(stored!.format).toBe(keywords.length === 0 ? 'ustar' : 'pax');
  });

  test('a size past 8 GiB', () => {
    const blocks = headerBytes(fileEntry('big', { size: 2 ** 33, chunks: [] }));
    expect(blocks.toString('latin1', 512, 531)).toBe('19 size=8589934592\n');
  });
});

test('a pax entry has a sensible name for old readers', async () => {
  const entry = fileEntry(`project/${'é'.repeat(80)}.txt`, '');
  const [old] = (await readAll(headerBytes(entry).subarray(-512))).entries;
  expect(old!.path).toBe(`project/${'é'.repeat(50)}`);
});

test.each([
  ['ustar', fileEntry('n'.repeat(101), ''), 'the ustar format cannot hold its long name'],
  ['ustar', symlinkEntry('a', 't'.repeat(101)), 'cannot hold its long link target'],
  ['ustar', fileEntry('a', '', { uid: 8 ** 7 }), 'cannot hold its user id'],
  ['ustar', fileEntry('a', { size: 2 ** 33, chunks: [] }), 'cannot hold its size'],
  ['gnu', fileEntry('a', '', { pax: { comment: 'x' } }), 'cannot hold its pax records'],
  ['pax', fileEntry('a\0b', ''), 'a NUL byte'],
  ['pax', fileEntry('a', '', { uid: -1 }), '-1 as its user id'],
  ['pax', fileEntry('a', '', { mtime: new Date(NaN) }), 'NaN as its time'],
] as const)('%s refuses what it cannot hold: %#', async (format, entry, reason) => {
  await expect(buffer(write([entry], { format }))).rejects.toMatchObject({
    code: 'cannot-encode',
    message: expect.stringContaining(reason),
  });
});
