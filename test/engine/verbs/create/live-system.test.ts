import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { create, type CreateOptions } from '../../../../electron/library/index.js';
import { needs, UNIX } from '../../../support/needs.js';
import { readAll } from '../../../support/reading.js';
import { makeTree, scratch } from '../../../support/scratch.js';

afterEach(() => vi.restoreAllMocks());

async function packed(base: string, paths: string[], options: CreateOptions = {}) {
  const archive = join(scratch(), 'a.tar');
  const { notices } = await create(archive, paths, { base, ...options });
  const { entries } = await readAll(archive);
  const tree = entries.map(({ path, type, content, linkTarget }) =>
    type === 'file' ? `${path}=${content}` : type === 'symlink' ? `${path} -> ${linkTarget}` : path,
  );
  return { tree, notices: notices.map(({ kind, path, message }) => `${kind} ${path}: ${message}`) };
}

/** Does something just before the first file's content is read. */
function beforeFirstRead(action: () => void) {
  const read = fs.readSync;
  vi.spyOn(fs, 'readSync').mockImplementationOnce((...args: Parameters<typeof read>) => {
    action();
    return read(...args);
  });
}

test.each([
  ['grows', 'abcdef', 'abc', 'It grew'],
  [
    'shrinks',
    'a',
    'a\0\0',
    'It shrank while it was being read; zeros stand in for its last 2 bytes',
  ],
  ['is rewritten at the same size', 'xyz', 'xyz', 'It changed'],
])('a file that %s is named, and its neighbour is whole', async (_, now, stored, words) => {
  const base = makeTree(scratch(), { log: 'abc', next: 'n' });
  const log = join(base, 'log');
  const { ctimeMs } = fs.statSync(log);
  // A disk's clock is coarse.
  beforeFirstRead(() => {
    do fs.writeFileSync(log, now);
    while (fs.statSync(log).ctimeMs === ctimeMs);
  });
  expect(await packed(base, ['.'])).toEqual({
    tree: [`log=${stored}`, 'next=n'],
    notices: [expect.stringContaining(`lost log: ${words}`)],
  });
});

test('a fault in the middle of a file stops the job, unless it is to keep going', async () => {
  const base = makeTree(scratch(), { bad: 'abc', next: 'n' });
  const fail = () => {
    throw Object.assign(new Error('EIO'), { errno: -5, code: 'EIO' });
  };
  beforeFirstRead(fail);
  await expect(packed(base, ['.'])).rejects.toThrow('bad”: the disk reported an input/output');
  beforeFirstRead(fail);
  expect(await packed(base, ['.'], { keepGoing: true })).toEqual({
    tree: ['bad=\0\0\0', 'next=n'],
    notices: [expect.stringContaining('lost bad: Zeros stand in for its last 3 bytes')],
  });
});

const LINKED = { 'rel/d/x': '1', 'rel/f': 'inner', f: 'outer', cur: '-> rel', link: '-> rel/d' };

test.each([
  [['cur'], ['cur -> rel']],
  [['cur/.'], ['cur', 'cur/d', 'cur/d/x=1', 'cur/f=inner']],
  [['cur/'], ['cur', 'cur/d', 'cur/d/x=1', 'cur/f=inner']],
  [['cur/d'], ['cur/d', 'cur/d/x=1']],
  [['link/../f'], ['rel/f=inner']],
  [['rel/d/../../f'], ['f=outer']],
])('%j means what the system means by it', async (paths, tree) => {
  needs(UNIX);
  expect(await packed(makeTree(scratch(), LINKED), paths)).toEqual({ tree, notices: [] });
});

test('a symlink and a path through it are refused together, unless links are followed', async () => {
  needs(UNIX);
  const base = makeTree(scratch(), LINKED);
  await expect(packed(base, ['cur', 'cur/d'])).rejects.toThrow('would store a symlink where');
  const { tree } = await packed(base, ['cur', 'cur/d'], { followLinks: true });
  expect(tree).toEqual(['cur', 'cur/d', 'cur/d/x=1', 'cur/f=inner']);
});

test('loops and dangling links are reported, and stored as links', async () => {
  needs(UNIX);
  const base = makeTree(scratch(), {
    'other/back': '-> ../p',
    'other/f': '1',
    'p/dangling': '-> nowhere',
    'p/file': '-> ../other/f',
    'p/folder': '-> ../other',
    'p/self': '-> self',
    'p/up': '-> ..',
  });
  const { tree, notices } = await packed(base, ['p'], { followLinks: true });
  expect(tree).toEqual([
    'p',
    'p/dangling -> nowhere',
    'p/file=1',
    'p/folder',
    'p/folder/back -> ../p',
    'p/folder/f=1',
    'p/self -> self',
    'p/up -> ..',
  ]);
  expect(notices.map((notice) => notice.split(':')[0])).toEqual(
    ['dangling', 'folder/back', 'self', 'up'].map((name) => `skipped p/${name}`),
  );
});

test('keepOrder packs the paths as given, each once, and still sorts a folder', async () => {
  const base = makeTree(scratch(), { 'd/a': '', 'd/b': '', 'd/toc': '', 'vm.ovf': '', disk: '' });
  const { tree } = await packed(base, ['vm.ovf', 'd/toc', 'disk', 'd', 'd/b', 'vm.ovf'], {
    keepOrder: true,
  });
  expect(tree).toEqual(['vm.ovf=', 'd/toc=', 'disk=', 'd', 'd/a=', 'd/b=']);
});

test.each([
  'BASE/me/private',
  'BASE/way/private/',
  'BASE/m*/priv*',
  'me/../me/private',
  './me//private',
])('the exclusion %s leaves out the folder that it names', async (pattern) => {
  needs(UNIX);
  const base = join(scratch(), '[a]');
  makeTree(base, { 'me/private/key': '', 'me/open': '', way: '-> me' });
  const exclude = [pattern.replace('BASE', base), 'typo'];
  expect(await packed(base, [join(base, 'me'), 'me/private/key'], { exclude })).toEqual({
    tree: ['me', 'me/open='],
    notices: ['note : Nothing matches “typo”, so it left nothing out.'],
  });
});

test('a sync that fails in the background fails the job, and leaves no archive', async () => {
  const [base, out] = [makeTree(scratch(), { big: '' }), scratch()];
  fs.truncateSync(join(base, 'big'), 40e6);
  vi.spyOn(fs, 'fdatasync').mockImplementation((_, done) => {
    setImmediate(done, Object.assign(new Error('EIO'), { errno: -5, code: 'EIO' }));
  });
  await expect(create(join(out, 'a.tar'), ['big'], { base })).rejects.toThrow('input/output');
  expect(fs.readdirSync(out)).toEqual([]);
});
