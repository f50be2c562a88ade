import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IndexCache } from '../../../../electron/engine/read/indexed/cache.js';
import {
  type CompareOptions,
  Comparison,
} from '../../../../electron/engine/verbs/compare/comparison.js';
import { lineDiffs } from '../../../../electron/engine/verbs/compare/line-diff.js';
import { sideOf } from '../../../../electron/engine/verbs/compare/side.js';
import { LIMITS } from '../../../../shared/limits.js';
import { needs, UNIX } from '../../../support/needs.js';
import { file, folder, hardlink, pax, symlink, tar } from '../../../support/raw-tar.js';
import { makeTree, scratch } from '../../../support/scratch.js';

type Input = string | Buffer;

async function differences(a: Input, b: Input, options?: CompareOptions) {
  const all = [];
  for await (const it of (await Comparison.of(sideOf(a), sideOf(b), options)).differences())
    all.push(it);
  return all;
}

const listed = async (a: Input, b: Input, options?: CompareOptions) =>
  (await differences(a, b, options)).map(({ change, path, fields }) =>
    [change, path, ...fields].join(' '),
  );

async function diffsOf(a: Input, b: Input) {
  const all = [];
  for await (const [, diff] of lineDiffs(sideOf(a), sideOf(b), await differences(a, b), {})) {
    all.push(diff.type === 'none' ? diff.reason : diff.hunks.flatMap(({ lines }) => lines));
  }
  return all;
}

test('names the paths that diff -r names', async () => {
  needs(UNIX);
  const paths = fc.constantFrom('a', 'b', 'd/a', 'd/b', 'd/e/a', 'f/a', 'é');
  const tree = fc.dictionary(paths, fc.constantFrom('one', 'two', 'three', '', '-> a', '-> b'));
  await fc.assert(
    fc.asyncProperty(tree, tree, async (first, second) => {
      const work = scratch();
      const frame = { 'd/e': '/', f: '/' };
      makeTree(join(work, 'p-1'), { ...frame, ...first });
      makeTree(join(work, 'p-2'), { ...frame, ...second });
      execFileSync('sh', ['-c', 'tar czf 1.tgz p-1 && tar cf 2.tar --format=pax p-2'], {
        cwd: work,
      });
      const { stdout } = spawnSync('diff', ['-rq', '--no-dereference', 'p-1', 'p-2'], {
        cwd: work,
        env: { ...process.env, LC_ALL: 'C' },
        encoding: 'utf8',
      });
      const expected = stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => {
          const [, side, within, name] = /^Only in p-(\d)\/?(.*): (.*)/.exec(line) ?? [];
          if (side === undefined) return `changed ${/p-1\/(\S+)/.exec(line)![1]}`;
          return `${side === '1' ? 'removed' : 'added'} ${join(within, name)}`;
        });
      for (const other of ['2.tar', 'p-2']) {
        const ours = await differences(join(work, '1.tgz'), join(work, other), { times: false });
        expect(ours.map(({ change, path }) => `${change} ${path}`).sort()).toEqual(expected.sort());
      }
    }),
    { seed: 3, numRuns: 25 },
  );
});

const sparse = (size: number, offset: number, data: string) =>
  Buffer.concat([
    pax({ 'GNU.sparse.size': size, 'GNU.sparse.map': `${offset},${data.length}` }),
    file('a', data),
  ]);
const withData = (size: number, offset: number, data: string) =>
  Buffer.alloc(size).fill(data, offset, offset + data.length);

test.each([
  [
    'order and compression',
    tar(file('a', '1'), file('b', '2')),
    gzipSync(tar(file('b', '2'), file('a', '1'))),
  ],
  ['a leading ./', tar(folder('.'), file('./a'), file('./b')), tar(file('a'), file('b'))],
  [
    'a folder that is only implied',
    tar(folder('d', { mode: 0o700 }), file('d/a')),
    tar(file('d/a')),
  ],
  ['a version that is replaced', tar(file('a', 'old'), file('a', 'new')), tar(file('a', 'new'))],
  [
    'a hard link for a copy',
    tar(file('a', '1'), hardlink('b', 'a')),
    tar(file('b', '1'), file('a', '1')),
  ],
  [
    'holes for zeros',
    tar(sparse(300_000, 131_070, 'data')),
    tar(file('a', withData(300_000, 131_070, 'data'))),
  ],
  [
    'a fraction of a second against none',
    tar(pax({ mtime: '5.5' }), file('a')),
    tar(file('a', '', { mtime: 5 })),
  ],
  ['an owner without a name', tar(file('a', '', { uname: 'root' })), tar(file('a'))],
])('%s makes no difference', async (_, a, b) => {
  expect(await listed(a, b)).toEqual([]);
});

test.each([
  ['content', file('a', 'one'), file('a', 'two')],
  ['content', sparse(2 ** 45, 0, 'x'), sparse(2 ** 45, 65_536, 'x')],
  ['content mode', file('a', '1'), file('a', '22', { mode: 0o600 })],
  ['type', file('a'), symlink('a', 'b')],
  ['linkTarget', symlink('a', 'b'), symlink('a', 'c')],
  ['device', file('a', '', { type: '3', major: 1 }), file('a', '', { type: '3', major: 2 })],
  ['uid gname', file('a', '', { gname: 'x' }), file('a', '', { uid: 7, gname: 'y' })],
  ['mtime', file('a'), file('a', '', { mtime: 1 })],
  ['xattrs', file('a'), Buffer.concat([pax({ 'SCHILY.xattr.user.k': 'v' }), file('a')])],
])('tells a change of %s', async (fields, a, b) => {
  expect(await listed(tar(a), tar(b))).toEqual([`changed a ${fields}`]);
});

test('times, owners and permissions can be left out, and the first two are against a folder', async () => {
  const odd = tar(file('a', '', { mtime: 1, uid: 4242, mode: 0o400 }));
  expect(await listed(tar(file('a')), odd, { times: false, owners: false, modes: false })).toEqual(
    [],
  );
  const tree = makeTree(scratch(), { a: '' });
  expect(await listed(odd, tree)).toEqual(['changed a mode']);
  expect(await listed(odd, tree, { times: true, owners: true })).toEqual([
    expect.stringMatching(/mode uid.* mtime$/),
  ]);
});

test.each([
  ['differing roots', ['p-1/a', 'p-1/b'], ['p-2/a', 'p-2/c'], ['removed b', 'added c']],
  ['roots with nothing in common', ['p-1/a'], ['p-2/b'], ['removed a', 'added b']],
  ['one root', ['p/a', 'p/b'], ['p/a'], ['removed p/b']],
  ['a root and a top level', ['p/a', 'p/b'], ['a', 'b', 'c'], ['added c']],
  ['a root that gained a neighbour', ['p/a'], ['p/a', 'q'], ['added q']],
  ['a root and a folder inside another', ['p/src/a'], ['src/a'], []],
  ['roots beside macOS companions', ['._p-1', 'p-1/a'], ['p-2/a'], ['removed ._p-1']],
  ['roots beside the companion of “.”', ['._.', 'p-1/a'], ['p-2/a'], ['removed ._.']],
  ['single files', ['a'], ['b'], ['removed a', 'added b']],
])('lines up %s', async (_, a, b, expected) => {
  const archiveOf = (names: string[]) => tar(...names.map((name) => file(name)));
  expect(await listed(archiveOf(a), archiveOf(b))).toEqual(expected);
});

test('gives the changed lines of text, and a reason for all else', async () => {
  const big = Buffer.alloc(LIMITS.lineDiffBytes + 1, 'x');
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const a = tar(
    file('1', 'a\nb\n'),
    file('2', utf16('a\n')),
    file('3', '\0\0\0'),
    file('4', 'x'),
    file('5', 'a\n'),
    file('z', 'q\n'),
    hardlink('6', 'z'),
  );
  const b = tar(
    file('z', 'q\n'),
    file('6', 'r'),
    file('5', 'a\r\n'),
    file('4', big),
    file('3', '\0\0\x01'),
    file('2', 'a\n'),
    file('1', utf16('a\nc\n')),
  );
  expect(await diffsOf(a, b)).toEqual([
    [' a', '-b', '+c'],
    'The text is the same, in another encoding.',
    'The content is not text.',
    'Lines are compared only in files of up to 8 MiB.',
    ['-a', '+a\r'],
    ['-q', '+r', '\\ No newline at end of file'],
  ]);
});

test('gives the same lines by the index of an archive, which it keeps', async () => {
  const work = scratch();
  const [a, b, folder] = ['a.tgz', 'b.tgz', 'cache'].map((name) => join(work, name));
  fs.writeFileSync(a, gzipSync(tar(file('x'), file('y', 'old\n'))));
  fs.writeFileSync(b, gzipSync(tar(file('y', 'new\n'), file('x'))));
  const cache = new IndexCache({ folder, minArchiveBytes: 0 });
  for (const stored of ['by a scan', 'from the cache']) {
    const { value } = await lineDiffs(sideOf(a), sideOf(b), await differences(a, b), {
      cache,
    }).next();
    expect(value[1], stored).toMatchObject({ hunks: [{ lines: ['-old', '+new'] }] });
    expect(fs.readdirSync(folder)).toHaveLength(2);
  }
});

test('reads lines from a folder, and from nowhere outside it', async () => {
  needs(UNIX);
  const work = makeTree(scratch(), { 'in/a': 'new\n', secret: 'abc' });
  const inside = join(work, 'in');
  expect(await diffsOf(tar(file('a', 'old\n')), inside)).toEqual([['-old', '+new']]);
  fs.symlinkSync('..', join(inside, 'up'));
  for (const path of ['../secret', 'up/secret']) {
    const pairs = [{ after: { size: 3, content: { entry: 0, path } } }];
    await expect(lineDiffs(sideOf(tar()), sideOf(inside), pairs, {}).next()).rejects.toThrow(
      'not in the folder that was compared',
    );
  }
});
