import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { describe, expect, test } from 'vitest';
import { create, extract, read, write } from '../../../../electron/library/index.js';
import { makeTree, modeOf, scratch, treeOf } from '../../../support/scratch.js';

const env = { ...process.env, LC_ALL: 'C.UTF-8' };
const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { env, stdio: 'pipe' });

const PLAIN = {
  'top/a.txt': 'text',
  'top/empty': '/',
  'top/link': '-> a.txt',
  'top/naïve 中': 'x'.repeat(513),
};
const SPLIT = { ...PLAIN, [`top/${'d'.repeat(90)}/${'n'.repeat(90)}`]: 'split' };
const LONG = { ...SPLIT, [`top/${'l'.repeat(200)}`]: 'long', 'top/far': `-> ${'l'.repeat(200)}` };

function source(tree: Record<string, string>) {
  const root = makeTree(scratch(), tree);
  fs.linkSync(join(root, 'top/a.txt'), join(root, 'top/b.txt'));
  fs.chmodSync(join(root, 'top/a.txt'), 0o700);
  fs.utimesSync(join(root, 'top/a.txt'), 1e9, 1e9);
  return root;
}

function expectSame(copy: string, original: string) {
  expect(treeOf(copy)).toEqual(treeOf(original));
  expect(modeOf(join(copy, 'top/a.txt'))).toBe(0o700);
  expect(fs.statSync(join(copy, 'top/b.txt'))).toMatchObject({ nlink: 2, mtimeMs: 1e12 });
}

test.each([
  ['tar', 'v7', PLAIN],
  ['tar', 'ustar', SPLIT],
  ['tar', 'oldgnu', LONG],
  ['tar', 'gnu', LONG],
  ['tar', 'pax', LONG],
  ['bsdtar', 'v7tar', PLAIN],
  ['bsdtar', 'ustar', SPLIT],
  ['bsdtar', 'gnutar', LONG],
  ['bsdtar', 'paxr', LONG],
  ['bsdtar', 'pax', LONG],
])('we read what %s writes as %s', async (program, format, tree) => {
  const [root, work] = [source(tree), scratch()];
  run(program, '-cf', join(work, 'a.tar'), `--format=${format}`, '-C', root, 'top');
  await extract(join(work, 'a.tar'), join(work, 'out'));
  expectSame(join(work, 'out'), root);
});

describe.each(['tar', 'bsdtar'])('%s reads what we write', (program) => {
  test.each([
    ['a.tar', 'ustar', SPLIT],
    ['a.tar', 'gnu', LONG],
    ['a.tar', 'pax', LONG],
    ['a.tar.gz', 'pax', LONG],
    ['a.tar.xz', 'pax', LONG],
    ['a.tar.zst', 'pax', LONG],
    ['a.tar.bz2', 'pax', LONG],
  ] as const)('%s as %s', async (name, format, tree) => {
    const [root, archive, out] = [source(tree), join(scratch(), name), scratch()];
    await create(archive, ['top'], { base: root, format, preserve: true });
    run(program, '-xf', archive, '-C', out);
    expectSame(out, root);
  });
});

describe('sparse files', () => {
  function sparseSource() {
    const root = scratch();
    const fd = fs.openSync(join(root, 'holes'), 'w');
    for (let at = 1; at <= 30; at++) fs.writeSync(fd, `data ${at}`, at * 100_000);
    fs.ftruncateSync(fd, 4_000_000);
    fs.closeSync(fd);
    return root;
  }
  const isSame = (a: string, b: string) =>
    fs.readFileSync(join(a, 'holes')).equals(fs.readFileSync(join(b, 'holes')));

  test.each([
    ['tar', '-S --format=gnu'],
    ['tar', '-S --format=pax --sparse-version=0.0'],
    ['tar', '-S --format=pax --sparse-version=0.1'],
    ['tar', '-S --format=pax --sparse-version=1.0'],
    ['bsdtar', '--format=pax'],
  ])('from %s %s stay sparse, and both tars read our rewrite', async (program, options) => {
    const [root, work] = [sparseSource(), scratch()];
    run(program, '-cf', join(work, 'a.tar'), ...options.split(' '), '-C', root, 'holes');
    await extract(join(work, 'a.tar'), join(work, 'out'));
    expect(isSame(join(work, 'out'), root)).toBe(true);
    expect(fs.statSync(join(work, 'out/holes')).blocks * 512).toBeLessThan(1_000_000);

    for (const format of ['pax', 'gnu'] as const) {
      const copy = join(work, `${format}.tar`);
      await pipeline(write(read(join(work, 'a.tar')), { format }), fs.createWriteStream(copy));
      for (const reader of ['tar', 'bsdtar']) {
        const out = scratch();
        run(reader, '-xf', copy, '-C', out);
        expect(isSame(out, root)).toBe(true);
      }
    }
  });
});
