// What Wine cannot show is in test/engine/verbs/extract/other-systems.test.ts.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { windowsPath } from '../../scripts/wine.mjs';
import { file, folder, hardlink, header, pax, symlink, tar } from '../support/raw-tar.js';
import { scratch, treeOf } from '../support/scratch.js';
import { place } from './support/place.js';
import { builtUrl, startNode, startTarsier } from './support/wine.js';

const MODES = ['stop', 'skip', 'contain'];
const named = (path: string, body = 'x') => Buffer.concat([pax({ path }), file('f', body)]);
const countOf = (kind: string, said: string) =>
  said.split(new RegExp(`^${kind}: `, 'm')).length - 1;

const CHANGED_NAMES = {
  'p/Foo::Bar.3pm': 'p/Foo__Bar.3pm',
  'p/aux.c': 'p/aux_.c',
  'p/NUL': 'p/NUL_',
  'p/why?': 'p/why_',
  'p/dot.': 'p/dot_',
  'p/caf\xe9.txt': 'p/caf%E9.txt',
  'p/system-systemd\\x2dcrypt.slice': 'p/system-systemd_x2dcrypt.slice',
  [`p/${'n'.repeat(300)}`]: `p/${'n'.repeat(255)}`,
  'p/SAME': 'p/SAME (2)',
};

test.for(MODES)(
  'names that Windows refuses are changed, and listed once, under %s',
  async (mode) => {
    const { cwd, attempt, put } = place();
    const parts = Object.entries(CHANGED_NAMES).map(([name, changed]) => named(name, changed));
    put('a.tar', tar(file('p/same', 'first'), ...parts));
    const { status, err } = await attempt(`extract a.tar -C out --unsafe ${mode}`);
    const changed = Object.values(CHANGED_NAMES);
    expect(treeOf(join(cwd, 'out')), err).toEqual({
      p: '/',
      'p/same': 'first',
      ...Object.fromEntries(changed.map((name) => [name, name])),
    });
    expect([status, countOf('renamed', err)], err).toEqual([1, changed.length]);
  },
);

test('such a name is a finding, but does not make an archive unsafe', async () => {
  const { attempt, put } = place();
  put('a.tar', tar(file('p/aux.c')));
  expect((await attempt('check a.tar --json')).out).toContain('"invalid-name"');
  const { out } = await attempt('check a.tar');
  expect(out).not.toMatch(/unsafe/i);
  expect(out).toMatch(/^1 safety warning$/m);
});

test('no mode writes outside the folder', async () => {
  const { cwd, put } = place({ 'around/mine': 'mine' });
  const around = windowsPath(join(cwd, 'around'));
  const names = [
    `${around}\\drive`,
    `${around.replaceAll('\\', '/')}/slashes`,
    `${around.slice(2)}\\rooted`,
    `\\\\?\\${around}\\long`,
    `\\\\.\\${around}\\device`,
    'Z:..\\relative',
    '..\\up',
    'p/..\\..\\mixed',
    '.. /space',
    '.../dots',
    '../mine:stream',
    'p/a:stream',
    'p/a::$DATA',
    'CON',
    'CONOUT$',
    'p/COM1.txt',
  ];
  const links = [
    [symlink('s', '..\\'), file('s/through')],
    [hardlink('h', '..\\mine')],
    [symlink('t', '..\\mine')],
  ];
  // Each has an archive of its own, since an extraction may stop at the first.
  const archives = [...names.map((name) => [named(name, 'hostile')]), ...links];
  for (const [at, parts] of archives.entries()) put(`${at}.tar`, tar(...parts));
  const script = `const { extract, TarsierError } = await import(${JSON.stringify(builtUrl('index.js'))});
    for (let at = 0; at < ${archives.length}; at++) {
      for (const unsafe of ${JSON.stringify(MODES)}) {
        const said = await extract(at + '.tar', 'around/' + unsafe + at, { unsafe }).then(
          ({ notices }) => notices.length > 0,
          (error) => error instanceof TarsierError && unsafe === 'stop',
        );
        if (!said) console.log(at, unsafe);
      }
    }`;
  put('all.mjs', Buffer.from(script));
  const before = fs.readdirSync(cwd);
  // It prints only those that passed in silence, or failed where they should have gone on.
  expect(await startNode(['all.mjs'], { cwd }).ended).toMatchObject({
    status: 0,
    out: '',
    err: '',
  });
  const { mine, ...written } = treeOf(join(cwd, 'around'));
  expect(
    Object.keys(written).filter((path) => !/^(stop|skip|contain)\d+(\/[^:]+)?$/.test(path)),
  ).toEqual([]);
  expect(Object.values(written)).not.toContain(mine);
  expect([mine, fs.readdirSync(cwd)]).toEqual(['mine', before]);
});

test('a single folder is not doubled for the case of its name', async () => {
  const { cwd, run, put } = place();
  put('Proj.tar', tar(file('proj/a', 'x')));
  await run('extract Proj.tar');
  expect(Object.keys(treeOf(cwd))).toEqual(['Proj.tar', 'proj', 'proj/a']);
});

test('the root of a drive is packed while empty, extracted into and rolled back', async () => {
  const { run, attempt, put, sh } = place();
  const [drive, letter] = [scratch(), join(process.env.WINEPREFIX!, 'dosdevices/e:')];
  fs.rmSync(letter, { force: true });
  fs.symlinkSync(drive, letter);
  onTestFinished(() => fs.rmSync(letter));
  await run('create empty.tar E:\\');
  expect(sh('tar tf empty.tar')).toBe('');

  put('bad.tar', tar(file('p/a', 'x'), file('../up')));
  // A single backslash there would escape the quote.
  expect((await attempt('extract bad.tar -C E:\\')).err).toContain('tarsier rollback "E:\\\\"\n');
  await run('rollback E:\\\\');
  put('a.tar', tar(file('p/a', 'x')));
  await run('extract a.tar -C E:\\');
  expect(treeOf(drive)).toEqual({ p: '/', 'p/a': 'x' });
});

test('where symlinks cannot be made, copies are, and that is said', async () => {
  const { cwd, attempt, put } = place();
  put(
    'a.tar',
    tar(symlink('Headers', 'V/Current/H'), symlink('V/Current', 'A'), file('V/A/H/a', 'x')),
  );
  const { err } = await attempt('extract a.tar -C out');
  expect(treeOf(join(cwd, 'out')), err).toMatchObject({ 'Headers/a': 'x', 'V/Current/H/a': 'x' });
  expect(err).toMatch(/cop(y|ie)/);
});

test('after a kill, rollback finds the folder in any case, and spares what was edited', async () => {
  const { cwd, attempt, put } = place();
  const size = 2 ** 33 - 512;
  const small = Array.from({ length: 300 }, (_, at) => file(`p/${at}`, 'x'));
  const old = [pax({ mtime: -1e8 }), file('p/old')];
  const start = Buffer.concat([folder('p'), ...old, ...small, header({ name: 'p/huge', size })]);
  put('a.tar', start);
  fs.truncateSync(join(cwd, 'a.tar'), start.length + size + 1024);

  const { child, ended } = startTarsier(['extract', 'a.tar', '-C', 'Out'], { cwd });
  const isUnderWay = () => fs.existsSync(join(cwd, 'Out/p/huge'));
  await vi
    .waitUntil(isUnderWay, { timeout: 100_000, interval: 2 })
    .finally(() => child.kill('SIGKILL'));
  expect((await ended).status).toBe('SIGKILL');

  fs.appendFileSync(join(cwd, 'Out/p/7'), ' and more');
  const { err } = await attempt(`rollback ${windowsPath(join(cwd, 'out')).toLowerCase()}`);
  expect(treeOf(join(cwd, 'Out')), err).toEqual({ p: '/', 'p/7': 'x and more' });
});
