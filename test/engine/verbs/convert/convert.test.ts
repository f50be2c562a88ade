import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sourceOf } from '../../../../electron/engine/read/archive-source.js';
import { convertArchive } from '../../../../electron/engine/verbs/convert/convert.js';
import { needs, UNIX } from '../../../support/needs.js';
import { file, tar } from '../../../support/raw-tar.js';
import { scratch } from '../../../support/scratch.js';

test.each([
  ['gz', 'gzip'],
  ['xz', 'xz'],
  ['zst', 'zstd'],
  ['bz2', 'bzip2'],
])(
  'to .%s and back keeps every byte, those after the end marker too',
  async (extension, program) => {
    const large = Buffer.alloc(3_000_000, randomBytes(500));
    const bytes = Buffer.concat([
      tar(file('a', large), file('b')),
      tar(file('hidden')),
      Buffer.from('junk'),
    ]);
    const [plain, packed, back] = ['a.tar', `b.tar.${extension}`, 'c.tar'].map((name) =>
      join(scratch(), name),
    );
    fs.writeFileSync(plain, bytes);
    await convertArchive(sourceOf(plain), packed, { level: 1 });
    expect(execFileSync(program, ['-dc', packed], { maxBuffer: 2 ** 24 }).equals(bytes)).toBe(true);
    await convertArchive(sourceOf(packed), back);
    expect(fs.readFileSync(back).equals(bytes)).toBe(true);
  },
);

test('keeps every byte of a plain tar, which is otherwise read by its headers alone', async () => {
  const bytes = tar(...Array.from({ length: 2000 }, (_, at) => file(`${at}`, 'x'.repeat(at))));
  const [original, copy] = ['a.tar', 'b.tar'].map((name) => join(scratch(), name));
  fs.writeFileSync(original, bytes);
  await convertArchive(sourceOf(original), copy);
  expect(fs.readFileSync(copy).equals(bytes)).toBe(true);
});

test.each([
  ['truncated', tar(file('a', 'x'.repeat(5000))).subarray(0, 2000)],
  ['not-tar', gzipSync('just some text')],
])('writes nothing from an archive that is %s', async (code, bytes) => {
  const work = scratch();
  await expect(convertArchive(sourceOf(bytes), join(work, 'b.tar.gz'))).rejects.toMatchObject({
    code,
  });
  expect(fs.readdirSync(work)).toEqual([]);
});

test('replaces another file only by force, and the original never', async () => {
  needs(UNIX);
  const work = scratch();
  const [original, other, alias] = ['a.tar', 'b.tar', 'c.tgz'].map((name) => join(work, name));
  fs.writeFileSync(original, tar(file('a')));
  fs.writeFileSync(other, 'precious');
  fs.symlinkSync(original, alias);
  await expect(convertArchive(sourceOf(original), other)).rejects.toMatchObject({ code: 'exists' });
  await expect(convertArchive(sourceOf(original), alias, { force: true })).rejects.toThrow(
    'is the original',
  );
  await convertArchive(sourceOf(original), other, { force: true });
  expect(fs.readFileSync(other)).toEqual(tar(file('a')));
});

test('says that what follows the compressed stream is left behind', async () => {
  const kinds: string[] = [];
  const signed = Buffer.concat([gzipSync(tar(file('a'))), Buffer.from('signature')]);
  await convertArchive(sourceOf(signed), join(scratch(), 'b.tar'), {
    onNotice: ({ kind }) => kinds.push(kind),
  });
  expect(kinds).toEqual(['skipped']);
});
