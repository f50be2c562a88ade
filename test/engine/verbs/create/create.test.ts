import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { create, type CreateOptions, pack } from '../../../../electron/library/index.js';
import { needs, UNIX } from '../../../support/needs.js';
import { readAll } from '../../../support/reading.js';
import { makeTree, scratch, treeOf } from '../../../support/scratch.js';

afterEach(() => vi.unstubAllEnvs().restoreAllMocks());

async function packed(base: string, paths: string[], options: CreateOptions = {}) {
  const archive = join(scratch(), 'a.tar');
  const result = await create(archive, paths, { base, ...options });
  const { entries } = await readAll(archive);
  return { ...result, entries, paths: entries.map(({ path }) => path) };
}

async function oddTree() {
  const base = makeTree(scratch(), { 'd/plain': 'x', 'd/run': '', 'd/gone': '-> nowhere' });
  fs.chmodSync(join(base, 'd/plain'), 0o600);
  fs.chmodSync(join(base, 'd/run'), 0o4710);
  fs.utimesSync(join(base, 'd/plain'), 5.25, 5.25);
  fs.linkSync(join(base, 'd/plain'), join(base, 'd/second'));
  execFileSync('mkfifo', [join(base, 'd/pipe')]);
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(join(base, 'd/socket'), resolve));
  onTestFinished(() => void server.close());
  return base;
}

test('an archive is portable by default', async () => {
  needs(UNIX);
  const { entries, notices } = await packed(await oddTree(), ['d']);
  expect(entries).toMatchObject([
    { path: 'd', mode: 0o755 },
    { path: 'd/gone', type: 'symlink', linkTarget: 'nowhere' },
    { path: 'd/plain', mode: 0o644, mtime: 5 },
    { path: 'd/run', mode: 0o755 },
    { path: 'd/second', type: 'file', content: 'x' },
  ]);
  for (const entry of entries)
    expect(entry).toMatchObject({ uid: 0, gid: 0, uname: '', format: 'ustar' });
  expect(notices.map(({ kind, path }) => `${kind} ${path}`)).toEqual([
    'skipped d/pipe',
    'skipped d/socket',
  ]);
});

test('preserve keeps modes, owners, hard links, pipes and fractions of a second', async () => {
  needs(UNIX);
  const { entries, findings } = await packed(await oddTree(), ['d'], { preserve: true });
  expect(entries.slice(2)).toMatchObject([
    { path: 'd/pipe', type: 'fifo' },
    { path: 'd/plain', mode: 0o600, mtimeNanos: 250e6, uid: process.getuid!() },
    { path: 'd/run', mode: 0o4710 },
    { path: 'd/second', type: 'hardlink', linkTarget: 'd/plain' },
  ]);
  expect(findings.map(({ code }) => code)).toEqual(['entry-type', 'special-mode']);
});

test('entries are sorted, each folder before its contents, and none comes twice', async () => {
  const base = makeTree(scratch(), { 'a.b': '', 'a/z': '', 'a/B': '', 'a-c': '' });
  const sorted = ['a', 'a/B', 'a/z', 'a-c', 'a.b'];
  expect((await packed(base, ['a.b', 'a/z', 'a-c', './a/'])).paths).toEqual(sorted);
  expect((await packed(base, ['.'])).paths).toEqual(sorted);
  expect((await packed(base, ['.'], { root: 'top' })).paths).toEqual([
    'top',
    ...sorted.map((path) => `top/${path}`),
  ]);
});

test('a name that is not UTF-8 keeps its bytes', async () => {
  const base = scratch();
  fs.writeFileSync(Buffer.from(`${base}/\xe9`, 'latin1'), 'x');
  expect((await packed(base, ['.'])).entries).toMatchObject([{ pathHex: 'e9', content: 'x' }]);
});

test('a name that ends in a slash is refused', async () => {
  const base = makeTree(scratch(), { a: '' });
  await expect(create(join(base, 'new/'), ['a'], { base })).rejects.toThrow('is not a file');
  expect(treeOf(base)).toEqual({ a: '' });
});

test('two items with one name are refused', async () => {
  const elsewhere = makeTree(scratch(), { 'a/same': '', 'b/same': '' });
  const paths = [join(elsewhere, 'a/same'), join(elsewhere, 'b/same')];
  await expect(packed(scratch(), paths)).rejects.toThrow('would both claim the name “same”');
});

test.each([
  [{ exclude: ['*.log'] }, ['p/a.log', 'p/src/keep.log']],
  [{ exclude: ['build/'] }, ['p/build', 'p/build/x']],
  [
    { exclude: ['src/*.log', '.git*'] },
    ['p/.git', 'p/.gitignore', 'p/src/.gitignore', 'p/src/keep.log'],
  ],
  [{ gitignore: true }, ['p/.git', 'p/a.log', 'p/build', 'p/build/x']],
])('%o leaves out %j', async (options, leftOut) => {
  const base = makeTree(scratch(), {
    'p/.git': '/',
    'p/.gitignore': '*.log\n/build\n',
    'p/a.log': '',
    'p/build/x': '',
    'p/src/.gitignore': '!keep.log\n',
    'p/src/build': '',
    'p/src/keep.log': '',
  });
  const [all, some] = [await packed(base, ['p']), await packed(base, ['p'], options)];
  expect(all.paths.filter((path) => !some.paths.includes(path))).toEqual(leftOut);
});

test.each([
  ['a (1).txt', ['a (1).txt']],
  ['*(1)*', ['a (1).txt']],
  ['x|y', ['x|y']],
  ['{b', ['{b']],
  ['"x"', ['"x"']],
  ['[!a-x]', ['y']],
  ['{x,y}', ['x', 'y']],
  ['/', []],
])('the glob %s leaves out what a shell would match', async (glob, leftOut) => {
  const names = ['"x"', 'a (1).txt', 'a 1.txt', 'x', 'x|y', 'y', '{b'];
  const base = makeTree(scratch(), Object.fromEntries(names.map((name) => [name, ''])));
  const { paths } = await packed(base, ['.'], { exclude: [glob] });
  expect(names.filter((name) => !paths.includes(name))).toEqual(leftOut);
});

test('a folder that an inner .gitignore takes back comes with its contents', async () => {
  const base = makeTree(scratch(), {
    '.gitignore': 'out/\n*.log\n.gitignore\n',
    'out/a': '',
    '[s]/.gitignore': '!out/\n',
    '[s]/out/d/b': '',
    '[s]/out/c.log': '',
  });
  const { paths } = await packed(base, ['.'], { gitignore: true });
  expect(paths).toEqual(['[s]', '[s]/out', '[s]/out/d', '[s]/out/d/b']);
});

test.each(['a.tar', 'a.tar.gz', 'a.tar.xz', 'a.tar.zst', 'a.tar.bz2'])(
  'a reproducible %s ignores times and order',
  async (name) => {
    const files = Object.entries({ 'p/a': '1', 'p/b/c': '2', 'p/d': '-> a' });
    const [first, second] = [files, files.toReversed()].map((list) =>
      makeTree(scratch(), Object.fromEntries(list)),
    );
    fs.utimesSync(join(second!, 'p/a'), 7, 7);
    for (const base of [first!, second!])
      await create(join(base, name), ['p'], { base, reproducible: true, root: 'r' });
    expect(fs.readFileSync(join(first!, name))).toEqual(fs.readFileSync(join(second!, name)));
  },
);

test('SOURCE_DATE_EPOCH sets the time of a reproducible archive', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '1234');
  const { entries } = await packed(makeTree(scratch(), { a: '' }), ['a'], { reproducible: true });
  expect(entries).toMatchObject([{ mtime: 1234 }]);
});

test('an archive never packs itself, or the one that it replaces', async () => {
  const base = makeTree(scratch(), { a: '', 'self.tar': 'old' });
  const { notices } = await create(join(base, 'self.tar'), ['.'], { base, force: true });
  expect(notices).toMatchObject([{ kind: 'note', path: 'self.tar' }]);
  await expect(create(join(base, 'self.tar'), ['self.tar'], { base, force: true })).rejects.toThrow(
    'into itself',
  );
  expect((await readAll(join(base, 'self.tar'))).entries).toMatchObject([{ path: 'a' }]);
});

test.each([
  ['exists', {}],
  ['cannot-encode', { force: true, format: 'ustar' }],
  ['cancelled', { force: true, signal: AbortSignal.abort() }],
] as const)('a failure (%s) leaves the old archive, and nothing else', async (code, options) => {
  const base = makeTree(scratch(), { a: '', ['n'.repeat(200)]: '' });
  const out = makeTree(scratch(), { 'a.tgz': 'old' });
  await expect(create(join(out, 'a.tgz'), ['.'], { base, ...options })).rejects.toMatchObject({
    code,
  });
  expect(treeOf(out)).toEqual({ 'a.tgz': 'old' });
});

test.each(['', 'longer'])(
  'a file whose size changes is an error that names it: %#',
  async (content) => {
    const base = makeTree(scratch(), { log: 'abc' });
    const entries = pack(base, ['log']);
    const { value } = await entries.next();
    fs.writeFileSync(join(base, 'log'), content);
    await expect(value!.bytes()).rejects.toMatchObject({
      code: 'changed',
      message: expect.stringContaining('/log”'),
    });
  },
);

describe('with so many files that another thread reads them', () => {
  const nameOf = (at: number) => `${at}`.padStart(4, '0');
  const sizeOf = (at: number) => (at % 400 === 0 ? at * 900 : at % 7);
  const files = Object.fromEntries(
    Array.from({ length: 2600 }, (_, at) => [nameOf(at), `${at % 10}`.repeat(sizeOf(at))]),
  );

  test('each gets its own content', async () => {
    needs(UNIX);
    const [base, archive, out] = [makeTree(scratch(), files), join(scratch(), 'a.tar'), scratch()];
    await create(archive, ['.'], { base });
    execFileSync('tar', ['-xf', archive, '-C', out]);
    expect(treeOf(out)).toEqual(files);
  });

  test('one that has gone is still named', async () => {
    const base = makeTree(scratch(), files);
    const lstat = fs.lstatSync;
    vi.spyOn(fs, 'lstatSync').mockImplementation((path, options) => {
      const stats = lstat(path, options);
      if (path === join(base, '2001')) fs.unlinkSync(path);
      return stats;
    });
    const { paths, notices } = await packed(base, ['.']);
    expect(paths).toEqual(
      Object.keys(files)
        .sort()
        .filter((name) => name !== '2001'),
    );
    expect(notices).toEqual([
      { kind: 'skipped', path: '2001', message: 'It vanished before it could be read.' },
    ]);
  });
});

test('pack looks at a folder only when its turn comes', async () => {
  const base = makeTree(scratch(), { 'a/x': '', b: '/' });
  const paths = [];
  for await (const { path } of pack(base, ['.'])) {
    if (path === 'a/x') makeTree(base, { 'b/late': '' });
    paths.push(path);
  }
  expect(paths).toEqual(['a', 'a/x', 'b', 'b/late']);
});
