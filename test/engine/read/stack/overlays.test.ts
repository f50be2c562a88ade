import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { LIMITS } from '../../../../shared/limits.js';
import { archiveOf, described } from '../../../parity/entries.js';
import { tarsier } from '../../../support/command.js';
import { LINUX, needs, UNIX } from '../../../support/needs.js';
import { file, tar } from '../../../support/raw-tar.js';
import { readAll } from '../../../support/reading.js';
import { makeTree, scratch, treeOf } from '../../../support/scratch.js';
import { extracted, sh, written } from './support.js';

beforeEach(() => needs(UNIX));

/** GNU tar finds what has changed by its time, which the kernel's clock gives only roughly. */
const backUp = (name: string, format = 'gnu') =>
  `sleep 0.02; tar --format=${format} --listed-incremental=snapshot -czf ${name} d; sleep 0.02`;

const CASES: Record<string, { layers: string[][]; tree: string[] }> = {
  'a later file replaces an earlier one': {
    layers: [['d/a: old', 'd/b: kept'], ['./d/a: new']],
    tree: ['d/a: new', 'd/b: kept'],
  },
  'a file and a folder replace each other': {
    layers: [
      ['a/in: one', 'b: two'],
      ['a: three', 'b/in: four'],
    ],
    tree: ['a: three', 'b/in: four'],
  },
  'a whiteout deletes a whole folder, but only from the layers below': {
    layers: [
      ['a/b/c: one', 'f: two'],
      ['.wh.a: ', 'f: three', '.wh.f: ', '.wh.absent: '],
    ],
    tree: ['f: three'],
  },
  'an opaque folder keeps what its own layer has, before the marker and after': {
    layers: [
      ['d/old: one', 'd/s/old: two'],
      ['d/s/new: three', 'd/.wh..wh..opq: ', 'd/late: four'],
    ],
    tree: ['d/s/new: three', 'd/late: four'],
  },
  'a deleted folder comes back empty': {
    layers: [['d/a: one'], ['.wh.d: '], ['d/b: two']],
    tree: ['d/b: two'],
  },
  'a file with content is no whiteout': {
    layers: [['a: one'], ['.wh.a: notes']],
    tree: ['a: one', '.wh.a: notes'],
  },
  'hard links outlive their deleted or replaced file': {
    layers: [
      ['a: one', 'b => a', 'c => a', 'x: two', 'y => x'],
      ['.wh.a: ', 'x: three', 'z => y'],
    ],
    tree: ['b: one', 'c: one', 'x: three', 'y: two', 'z: two'],
  },
  'a later layer writes through a link that stays inside': {
    layers: [
      ['usr/lib/a: one', 'lib -> usr/lib'],
      ['lib/b: two', 'lib/.wh.a: '],
    ],
    tree: ['usr/lib/b: two', 'lib -> usr/lib'],
  },
};

test.for(Object.entries(CASES))('%s', async ([, { layers, tree }]) => {
  const [first, ...others] = written(layers.map((lines) => archiveOf(lines)));
  expect((await extracted(first, { with: others })).tree).toEqual(described(tree));
});

test('one archive alone is listed with its markers', async () => {
  const { entries } = await readAll(archiveOf(['a: one', '.wh.a: ']));
  expect(entries.map(({ path }) => path)).toEqual(['a', '.wh.a']);
});

test('the parts of an export, zips among them, land in one folder', () => {
  needs('tar', 'zip');
  const cwd = makeTree(scratch(), { 'T/a': 'one', 'T/s/b': 'two', 'T/s/c': 'three' });
  sh(cwd, 'zip -q t-001.zip T/a; tar czf t-002.tgz T/s/b; zip -q t-003.zip T/s/c; mv T whole');
  const stack = ['t-001.zip', '--with', 't-002.tgz', '--with', 't-003.zip'];
  expect(tarsier(['extract', ...stack], { cwd })).toMatchObject({ status: 0 });
  expect(treeOf(join(cwd, 'T'))).toEqual(treeOf(join(cwd, 'whole')));
  expect(
    tarsier(['list', '--json', ...stack], { cwd }).lines.map((line) => JSON.parse(line)),
  ).toMatchObject([
    { path: 'T/a', archive: 't-001.zip', layer: 1 },
    { path: 'T/s/b', archive: 't-002.tgz', layer: 2 },
    { path: 'T/s/c', archive: 't-003.zip', layer: 3 },
  ]);
});

test('volumes are joined, and what follows them is laid over them', async () => {
  needs(LINUX, 'tar');
  const cwd = makeTree(scratch(), { 'd/big': 'x'.repeat(25_000), 'd/gone': 'one' });
  sh(cwd, `tar -g snapshot -cM -L 20 -f red.tar -f blue.tar d; rm d/gone; ${backUp('later.tgz')}`);
  const others = ['blue.tar', 'later.tgz'].map((name) => join(cwd, name));
  const { tree } = await extracted(join(cwd, 'red.tar'), { with: others });
  expect(tree).toEqual({ d: '/', 'd/big': 'x'.repeat(25_000) });
});

test.for(['gnu', 'pax'])(
  '%s incrementals give the folder as it was at the last',
  async (format) => {
    needs(LINUX, 'tar');
    const path = fc
      .constantFrom('a', 'b', 'c', 'a/a', 'a/b', 'b/a', 'a/a/a', 'c/c')
      .map((it) => `d/${it}`);
    const change = fc
      .tuple(fc.nat(6), path, path, fc.nat(99))
      .map(
        ([kind, one, other, text]) =>
          [
            `echo ${text} > ${one}`,
            `rm -r ${one}`,
            `rm -r ${one} && echo ${text} > ${one}`,
            `rm -f ${one} && mkdir ${one} && echo ${text} > ${one}/f`,
            `mv -T ${one} ${other}`,
            `mv -T ${one} d/t && mv -T ${other} ${one} && mv -T d/t ${other}`,
            `ln ${one} ${other}`,
          ][kind],
      );
    const days = fc.array(fc.array(change, { minLength: 1, maxLength: 4 }), {
      minLength: 1,
      maxLength: 3,
    });
    await fc.assert(
      fc.asyncProperty(days, async (changes) => {
        const cwd = makeTree(scratch(), {
          'd/a/a/a': '1',
          'd/a/b': '2',
          'd/b/a': '3',
          'd/c/c': '4',
        });
        const later = changes.map((_, day) => join(cwd, `day${'x'.repeat(day)}.tgz`));
        const script = changes.flatMap((day, at) => [
          ...day.map((it) => `(${it}) || :`),
          backUp(later[at], format),
        ]);
        sh(cwd, [backUp('full.tgz', format), ...script].join('\n'));
        const { folder, notices } = await extracted(join(cwd, 'full.tgz'), { with: later });
        expect(treeOf(join(folder, 'd'))).toEqual(treeOf(join(cwd, 'd')));
        expect(notices).toEqual([]);
      }),
      {
        seed: Number(process.env.FUZZ_SEED ?? 1),
        numRuns: Number(process.env.FUZZ_RUNS ?? 10),
        endOnFailure: true,
      },
    );
  },
);

test('a backup that is left out of the series, or comes too early, is noticed', async () => {
  needs(LINUX, 'tar');
  const cwd = makeTree(scratch(), { 'd/a': 'one' });
  sh(cwd, `${backUp('full.tgz')}; echo > d/b; ${backUp('mon.tgz')}; ${backUp('tue.tgz')}`);
  const { notices } = await extracted(join(cwd, 'full.tgz'), { with: [join(cwd, 'tue.tgz')] });
  expect(notices.map(({ message }) => message)).toEqual([
    expect.stringMatching(/1 file that none of these archives holds, such as “d\/b”/),
  ]);
  const reversed = await extracted(join(cwd, 'mon.tgz'), { with: [join(cwd, 'full.tgz')] });
  expect(reversed.notices).toMatchObject([{ message: expect.stringMatching(/full backup first/) }]);
  const status = (first: string, second: string) =>
    tarsier(['extract', first, '--with', second, '-C', scratch()], { cwd }).status;
  expect([status('full.tgz', 'tue.tgz'), status('mon.tgz', 'full.tgz')]).toEqual([1, 1]);
  expect(status('full.tgz', 'mon.tgz')).toBe(0);
});

test('files that a whole series excludes get only a note', () => {
  needs(LINUX, 'tar');
  const cwd = makeTree(scratch(), { 'd/a': 'one', 'd/cache': 'x' });
  sh(cwd, `export TAR_OPTIONS=--exclude=cache; ${backUp('full.tgz')}; ${backUp('mon.tgz')}`);
  const restored = tarsier(['extract', 'full.tgz', '--with', 'mon.tgz', '-C', 'out'], { cwd });
  expect(restored).toMatchObject({ status: 0, err: expect.stringMatching(/^note: .*d\/cache/) });
});

test('damage in the last archive is named before anything is written', async () => {
  const cwd = scratch();
  const cut = tar(file('b', 'two'), file('c', 'x'.repeat(2000))).subarray(0, 2000);
  const [first, last] = written([tar(file('a', 'one')), cut]);
  const { status, err } = tarsier(['extract', first, '--with', last, '-C', 'out'], { cwd });
  expect([status, fs.readdirSync(cwd)]).toEqual([2, []]);
  expect(err).toContain(`“${last}”: The archive is cut off`);
  const { tree } = await extracted(first, { with: [last], salvage: true });
  expect(tree).toMatchObject({ a: 'one', b: 'two' });
});

test('too many archives are refused before any is read', async () => {
  const [junk] = written([Buffer.from('This is no archive.')]);
  const { error } = await readAll(junk, { with: Array(LIMITS.stackLayers).fill(junk) });
  expect(error).toMatchObject({ code: 'limit', message: expect.stringContaining('4,096') });
});
