import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { tarsier } from '../support/command.js';
import { onDisk } from '../support/indexing.js';
import { privateFolders } from '../support/private-folders.js';
import { file, folder, hardlink, symlink, tar } from '../support/raw-tar.js';
import { scratch, treeOf } from '../support/scratch.js';

const SAMPLE = tar(
  folder('./p'),
  file('./p/a', 'old'),
  hardlink('./p/hard', './p/a'),
  file('./p/a', 'new\0\xff'),
  symlink('./p/soft', 'a'),
  symlink('./p/out', '/etc/passwd'),
  file('./p/caf\xe9', 'latin'),
  file('./p/a\nb\x1b\xe2\x80\xae', 'controls'),
  symlink('./q', 'p'),
);

test.for([
  ['the last of duplicates', ['p/a'], 'new\0\xff'],
  ['a path as it is stored', ['./p/a'], 'new\0\xff'],
  ['a hard link', ['p/hard'], 'old'],
  ['a symlink', ['p/soft'], 'new\0\xff'],
  ['a name as list spells it', ['p/caf\\xe9'], 'latin'],
  ['control characters as list spells them', ['p/a\\nb\\x1b\\u202e'], 'controls'],
  ['a path through a link', ['q/soft'], 'new\0\xff'],
  ['a name in another encoding', ['p/café', '--encoding', 'latin1'], 'latin'],
])('writes %s', ([, args, expected]) => {
  const { status, bytes, err } = tarsier(['cat', '-', ...args], { input: gzipSync(SAMPLE) });
  expect([status, bytes.toString('latin1'), err]).toEqual([0, expected, '']);
});

test.for([
  ['p/none', 'The archive has no entry “p/none”.'],
  ['p', '“p” is a folder, not a file.'],
  ['p/out', '“p/out” is a link that points outside the archive.'],
])('refuses %s', ([path, message]) => {
  const result = tarsier(['cat', onDisk(SAMPLE), path]);
  expect(result).toMatchObject({ status: 2, out: '', err: `tarsier: ${message}\n` });
});

test('writes a file that lies before damage, and still fails', () => {
  const archive = onDisk(SAMPLE.subarray(0, 1700));
  const failed = { status: 2, err: expect.stringContaining('cut off') };
  expect(tarsier(['cat', archive, 'p/a'])).toMatchObject({ ...failed, out: 'old' });
  expect(tarsier(['cat', archive, 'p/soft'])).toMatchObject({ ...failed, out: '' });
});

test('keeps and uses the index of a large archive, unless told not to', () => {
  const home = scratch();
  const large = Buffer.alloc(33_000_000, 'large');
  const archive = onDisk(tar(file('large', large), file('small', 'one')));
  const cat = (...args) =>
    tarsier(['cat', archive, ...args], { env: { ...process.env, ...privateFolders(home) } });
  const indexes = () =>
    Object.keys(treeOf(home))
      .filter((path) => path.endsWith('.index'))
      .map((path) => fs.statSync(join(home, path)).ino);

  expect([cat('small', '--no-cache').out, indexes()]).toEqual(['one', []]);
  expect(cat('small').out).toBe('one');
  const kept = indexes();
  expect(kept).toHaveLength(1);
  const link = join(home, 'holds-the-inode');
  fs.linkSync(
    join(
      home,
      Object.keys(treeOf(home)).find((path) => path.endsWith('.index')),
    ),
    link,
  );
  expect(cat('large').bytes.equals(large)).toBe(true);
  expect(indexes()).toEqual(kept);

  fs.writeFileSync(archive, tar(file('small', 'two'), file('large', large)));
  expect(cat('small').out).toBe('two');
  expect(indexes()).not.toEqual(kept);
});

test('tells of entries after the end marker, with an index as without', () => {
  const archive = onDisk(
    Buffer.concat([
      tar(file('a', 'seen'), file('b', Buffer.alloc(33e6))),
      tar(file('a', 'hidden')),
    ]),
  );
  const told = { status: 1, out: 'seen', err: expect.stringContaining('More entries follow') };
  expect([1, 2].map(() => tarsier(['cat', archive, 'a']))).toMatchObject([told, told]);
});
