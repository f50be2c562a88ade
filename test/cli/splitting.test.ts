import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { create } from '../../electron/library/index.js';
import { tarsier } from '../support/command.js';
import { makeTree, scratch, treeOf } from '../support/scratch.js';

afterEach(() => vi.restoreAllMocks());

const partsIn = (folder: string) =>
  fs
    .readdirSync(folder)
    .sort()
    .filter((name) => /\.\d+$/.test(name));
const joined = (folder: string) =>
  Buffer.concat(partsIn(folder).map((name) => fs.readFileSync(join(folder, name))));
const sizesIn = (folder: string) =>
  partsIn(folder).map((name) => `${name} ${fs.statSync(join(folder, name)).size}`);

test('create and convert write parts that join to the whole, and that are read as one', () => {
  const cwd = makeTree(scratch(), { f: 'x'.repeat(3584), made: '/', copied: '/' });
  tarsier(['create', 'whole.tar', 'f'], { cwd });
  tarsier(['create', 'made/a.tar', 'f', '--split', '2k'], { cwd });
  expect(sizesIn(join(cwd, 'made'))).toEqual([
    'a.tar.001 2048',
    'a.tar.002 2048',
    'a.tar.003 1024',
  ]);
  tarsier(['convert', 'made/a.tar.002', 'copied/b.tar', '--split', '2.56kB'], { cwd });
  expect(sizesIn(join(cwd, 'copied'))).toEqual(['b.tar.001 2560', 'b.tar.002 2560']);
  for (const folder of ['made', 'copied'])
    expect(joined(join(cwd, folder))).toEqual(fs.readFileSync(join(cwd, 'whole.tar')));
});

test.each([
  ['create - f --split 1k', 'Standard output cannot be split'],
  ['create b.tar f --split 0', 'It must be a size'],
  ['create a.tar f --split 1k', '“a.tar.002” already exists; add --force'],
  ['convert a.tar.002 a.tar --split 1k --force', '“a.tar.002” is the original'],
])('%s is refused', (words, message) => {
  const files = { f: '', 'a.tar.002': 'old' };
  const cwd = makeTree(scratch(), files);
  expect(tarsier(words.split(' '), { cwd })).toMatchObject({
    status: 2,
    err: expect.stringContaining(message),
  });
  expect(treeOf(cwd)).toEqual(files);
});

const OLD = { 'a.tar.001': '1', 'a.tar.002': '2', 'a.tar.007': '7', 'a.tar.2026': 'a year' };

test('new parts replace all the old ones, and none is packed', async () => {
  const base = makeTree(scratch(), { big: 'x'.repeat(3e6), out: '/' });
  const out = makeTree(join(base, 'out'), OLD);
  const options = { base, split: 1e6, force: true };
  const { entries } = await create(join(out, 'a.tar'), ['.'], options);
  expect(entries).toBe(3);
  expect(fs.readdirSync(out).sort()).toEqual(
    ['001', '002', '003', '004', '2026'].map((n) => `a.tar.${n}`),
  );
});

test.each([1, 3, 4, 6])(
  'if rename number %i fails, the old parts are all there is',
  async (failing) => {
    const [base, out] = [makeTree(scratch(), { f: 'x' }), makeTree(scratch(), OLD)];
    const rename = fs.renameSync;
    let count = 0;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (++count === failing) throw Object.assign(new Error(), { errno: -28, code: 'ENOSPC' });
      rename(from, to);
    });
    const creating = create(join(out, 'a.tar'), ['f'], { base, split: 700, force: true });
    await expect(creating).rejects.toThrow('the disk is full');
    expect(treeOf(out)).toEqual(OLD);
  },
);

test('a failure after the first parts leaves none', async () => {
  const [base, out] = [
    makeTree(scratch(), { a: 'x'.repeat(3e6), ['n'.repeat(200)]: '' }),
    scratch(),
  ];
  const creating = create(join(out, 'a.tar'), ['.'], { base, split: 5e5, format: 'ustar' });
  await expect(creating).rejects.toMatchObject({ code: 'cannot-encode' });
  expect(treeOf(out)).toEqual({});
});

test('more than 999 parts still sort in order', async () => {
  const [base, out] = [makeTree(scratch(), { f: 'x' }), scratch()];
  vi.spyOn(fs, 'fsyncSync').mockReturnValue();
  await create(join(base, 'whole.tar'), ['f'], { base });
  await create(join(out, 'a.tar'), ['f'], { base, split: 2 });
  expect([partsIn(out)[0], partsIn(out).at(-1)]).toEqual(['a.tar.0001', 'a.tar.1024']);
  expect(joined(out)).toEqual(fs.readFileSync(join(base, 'whole.tar')));
});
