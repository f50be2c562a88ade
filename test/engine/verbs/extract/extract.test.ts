import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { extract, type ExtractOptions } from '../../../../electron/library/index.js';
import {
  entry,
  file,
  folder,
  hardlink,
  longName,
  pax,
  symlink,
  tar,
  TIME,
} from '../../../support/raw-tar.js';
import { inPieces } from '../../../support/reading.js';
import { modeOf, scratch, treeOf } from '../../../support/scratch.js';

process.umask(0o022);
afterEach(() => vi.restoreAllMocks());

async function extracted(parts: Buffer[], options: ExtractOptions = {}) {
  const out = join(scratch(), 'out');
  const result = await extract(inPieces(tar(...parts), [100_000]), out, options);
  const notices = result.notices.map(({ kind, path }) => `${kind} ${path}`.trim());
  return { out, tree: treeOf(out), notices, stat: (path: string) => fs.lstatSync(join(out, path)) };
}

type Case = [name: string, parts: Buffer[], tree: Record<string, string>, notices?: string[]];

function table(options: ExtractOptions, cases: Case[]) {
  test.each(cases)('%s', async (_name, parts, tree, notices = []) => {
    const result = await extracted(parts, options);
    expect(result.tree).toEqual(tree);
    expect(result.notices).toEqual(notices);
  });
}

describe('by default', () => {
  table({}, [
    ['missing parents are made', [file('a/b/c', 'x')], { a: '/', 'a/b': '/', 'a/b/c': 'x' }],
    ['a name that is not UTF-8 keeps its bytes', [file('\xe9', 'x')], { '\xe9': 'x' }],
    ['the last duplicate wins', [file('a', '1'), file('a', '2')], { a: '2' }, ['note a']],
    [
      'a file replaces a link, and is not written through it',
      [file('b', '1'), symlink('a', 'b'), file('a', '2')],
      { a: '2', b: '1' },
      ['note a'],
    ],
    [
      'a duplicate leaves a hard link to the first alone',
      [file('a', '1'), hardlink('b', 'a'), file('a', '2')],
      { a: '2', b: '1' },
      ['note a'],
    ],
    [
      'a hard link may come before its file',
      [hardlink('b', 'a'), file('a', 'x')],
      { a: 'x', b: 'x' },
    ],
    ['a hard link to itself changes nothing', [file('a', 'x'), hardlink('a', './a')], { a: 'x' }],
    ['a hard link to nothing is skipped', [hardlink('b', 'a')], {}, ['skipped b']],
    [
      'a folder that holds only a link does not give way to a file',
      [symlink('a/s', 'x'), file('a', '1')],
      { a: '/', 'a/s': '-> x', 'a (2)': '1' },
      ['renamed a'],
    ],
    ['a dangling symlink is made', [symlink('a', 'none')], { a: '-> none' }],
    [
      'a link never replaces a folder',
      [folder('a'), symlink('a', 'b')],
      { a: '/', 'a (2)': '-> b' },
      ['renamed a'],
    ],
    [
      'a file and a folder of one name are both kept',
      [file('a', '1'), file('a/b', '2')],
      { a: '1', 'a (2)': '/', 'a (2)/b': '2' },
      ['renamed a'],
    ],
    [
      'devices and pipes are listed',
      [entry({ name: 'c', type: '3' }), entry({ name: 'p', type: '6' })],
      {},
      ['skipped c', 'skipped p'],
    ],
    [
      'a name too long for the disk is cut',
      [longName(`${'n'.repeat(300)}.txt`), file('?', 'x')],
      { [`${'n'.repeat(251)}.txt`]: 'x' },
      [`renamed ${'n'.repeat(300)}.txt`],
    ],
  ]);

  test('modes and times are restored, under the umask and without setuid', async () => {
    const { out, stat } = await extracted([
      folder('d', { mode: 0o500 }),
      file('d/a', '', { mode: 0o6777 }),
      folder('shut', { mode: 0 }),
      pax({ mtime: '-1.5' }),
      file('old'),
      symlink('s', 'old'),
      hardlink('h', 'd/a'),
    ]);
    expect(['d', 'd/a', 'shut'].map((path) => modeOf(join(out, path)))).toEqual([
      0o500, 0o755, 0o500,
    ]);
    expect(['d', 'd/a', 's', 'old'].map((path) => Math.round(stat(path).mtimeMs))).toEqual([
      TIME * 1000,
      TIME * 1000,
      TIME * 1000,
      -1500,
    ]);
    expect(stat('h').ino).toBe(stat('d/a').ino);
  });

  test('the destination gets the time of the entry “.”', async () => {
    expect((await extracted([folder('.'), file('./a')])).stat('.').mtimeMs).toBe(TIME * 1000);
  });

  test('thousands of files, written on two threads, come out in order', async () => {
    const names = Array.from({ length: 3000 }, (_, at) => `f${at % 2900}`);
    const { tree } = await extracted([
      ...names.map((name, at) => file(name, `${at}`)),
      hardlink('link', 'f2899'),
    ]);
    expect(tree).toEqual({
      ...Object.fromEntries(names.map((name, at) => [name, `${at}`])),
      link: '2899',
    });
  });

  test('a folder with files in it is refused, and left alone', async () => {
    const out = scratch();
    fs.writeFileSync(join(out, 'a'), 'mine');
    await expect(extract(tar(file('a', 'x')), out)).rejects.toMatchObject({ code: 'exists' });
    expect(treeOf(out)).toEqual({ a: 'mine' });
  });

  test('the first unsafe entry stops it', async () => {
    const out = scratch();
    await expect(extract(tar(file('a'), file('../b'), file('c')), out)).rejects.toMatchObject({
      code: 'unsafe-entry',
      offset: 512,
    });
    expect(treeOf(out)).toEqual({ a: '' });
  });
});

const UNSAFE = [
  file('/abs', '1'),
  file('../up'),
  symlink('out', '/etc'),
  file('out/x'),
  hardlink('h', '/abs'),
  file('ok'),
];

describe('skip', () => {
  table({ unsafe: 'skip' }, [
    [
      'leaves unsafe entries out',
      UNSAFE,
      { ok: '' },
      ['/abs', '../up', 'out', 'out/x', 'h'].map((path) => `skipped ${path}`),
    ],
    [
      'judges links together',
      [symlink('a', 'b/..'), symlink('b', '.')],
      { b: '-> .' },
      ['skipped a'],
    ],
  ]);
});

describe('contain', () => {
  table({ unsafe: 'contain' }, [
    [
      'drops roots and keeps outward links',
      UNSAFE,
      { abs: '1', h: '1', out: '-> /etc', ok: '' },
      ['renamed /abs', 'skipped ../up', 'skipped out/x'],
    ],
  ]);
});

describe('copying links', () => {
  const parts = [file('d/a', 'x'), symlink('d/s', 'a'), symlink('e', 'd'), hardlink('h', 'd/a')];
  const copies = { d: '/', 'd/a': 'x', 'd/s': 'x', e: '/', 'e/a': 'x', 'e/s': 'x', h: 'x' };
  table({ links: 'copy', unsafe: 'contain' }, [
    ['copies files and folders', parts, copies],
    [
      'skips outward, looping and dangling links',
      [symlink('o', '/etc/passwd'), symlink('l', 'l'), symlink('d/up', '..'), symlink('n', 'none')],
      { d: '/' },
      ['o', 'l', 'd/up', 'n'].map((path) => `skipped ${path}`),
    ],
    [
      'goes once round folders that link to each other',
      [symlink('a/x', '../b'), symlink('b/y', '../a')],
      { a: '/', 'a/x': '/', 'a/x/y': '/', b: '/', 'b/y': '/', 'b/y/x': '/' },
      ['skipped a/x/y/x', 'skipped b/y/x/y'],
    ],
    [
      'does not mix a copy into a folder of the same name',
      [folder('a'), symlink('a', 'b'), file('b/f', '1')],
      { a: '/', 'a (2)': '/', 'a (2)/f': '1', b: '/', 'b/f': '1' },
      ['renamed a'],
    ],
    [
      'copies both a folder and a file of one name',
      [file('d/a/f', '1'), file('d/a', '2'), symlink('e', 'd')],
      {
        d: '/',
        'd/a': '/',
        'd/a/f': '1',
        'd/a (2)': '2',
        e: '/',
        'e/a': '/',
        'e/a/f': '1',
        'e/a (2)': '2',
      },
      ['renamed d/a', 'renamed e/a'],
    ],
  ]);

  test.each([
    ['double at each step', 40, ['a', 'b']],
    ['form a long chain', 1500, ['a']],
  ])('refuses links that %s, before making any copy', async (_name, count, names) => {
    const out = scratch();
    const links = Array.from({ length: count }, (_, at) =>
      names.map((name) => symlink(`${at}/${name}`, `../${at + 1}`)),
    );
    await expect(extract(tar(...links.flat()), out, { links: 'copy' })).rejects.toMatchObject({
      code: 'limit',
    });
    expect(fs.readdirSync(join(out, '0'))).toEqual([]);
  });

  test('keeps a sparse file sparse', async () => {
    const size = 8 * 1024 * 1024;
    const map = pax({ 'GNU.sparse.size': size, 'GNU.sparse.map': '1,2,70000,1' });
    const { tree, stat } = await extracted(
      [map, file('a', 'xyz'), hardlink('h', 'a'), symlink('s', 'h')],
      { links: 'copy' },
    );
    expect([tree.h === tree.a, tree.s === tree.a, tree.s?.[70000]]).toEqual([true, true, 'z']);
    expect(stat('s').blocks * 512).toBeLessThan(size / 2);
  });

  test('is the fallback where the disk has no links', async () => {
    const refuse = () => {
      throw Object.assign(new Error('EPERM'), { code: 'EPERM', errno: -1 });
    };
    vi.spyOn(fs, 'symlinkSync').mockImplementation(refuse);
    vi.spyOn(fs, 'linkSync').mockImplementation(refuse);
    expect(await extracted(parts)).toMatchObject({ tree: copies, notices: ['note'] });
  });
});

describe('a selection', () => {
  const parts = [
    file('p/a', '1'),
    file('p/d/b', '2'),
    file('p/dd'),
    hardlink('p/d/c', 'p/a'),
    hardlink('p/d/e', 'p/a'),
  ];
  table({ paths: ['./p/d/'], stripComponents: 1 }, [
    [
      'gives a hard link the content of a file that was not chosen',
      parts,
      { d: '/', 'd/b': '2', 'd/c': '1', 'd/e': '1' },
    ],
  ]);

  table({ paths: ['c'] }, [
    [
      'follows hard links that come before their file',
      [hardlink('b', 'a'), hardlink('c', 'b'), file('a', '1')],
      { c: '1' },
    ],
    [
      'skips hard links in a circle',
      [hardlink('a', 'b'), hardlink('b', 'a'), hardlink('c', 'b')],
      {},
      ['skipped c'],
    ],
  ]);

  table({ paths: ['a\\nb', 'caf\\xe9', 'c\\t'] }, [
    [
      'takes names as a listing spells them',
      [file('a\nb'), file('caf\xe9'), file('c\\t'), file('other')],
      { 'a\nb': '', 'caf\xe9': '', 'c\\t': '' },
    ],
  ]);

  test.each([{ stripComponents: -1 }, { stripComponents: 0.5 }, { paths: 'p' }])(
    '%o is refused',
    (options) =>
      expect(extracted(parts, options as ExtractOptions)).rejects.toMatchObject({
        code: 'invalid-argument',
      }),
  );

  table({ paths: [] }, [['of no paths is nothing', parts, {}]]);

  test('names what the archive does not have', async () => {
    await expect(extracted(parts, { paths: ['p/a', 'nope'] })).rejects.toMatchObject({
      code: 'not-found',
      message: expect.stringContaining('“nope”'),
    });
  });
});

test('salvage keeps a cut file under a name that says so', async () => {
  const out = scratch();
  const cut = tar(file('a', '1'), file('b', 'x'.repeat(2000))).subarray(0, 1540);
  const { notices } = await extract(cut, out, { salvage: true });
  expect(treeOf(out)).toEqual({ a: '1', 'b.partial': 'xxxx' });
  expect(notices.map(({ kind }) => kind)).toEqual(['lost', 'lost']);
});
