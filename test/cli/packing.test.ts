import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { CLI, tarsier, unprivileged } from '../support/command.js';
import { LINUX, needs, UNIX } from '../support/needs.js';
import { readAll } from '../support/reading.js';
import { makeTree, scratch } from '../support/scratch.js';

const contentsOf = async (archive: string) =>
  (await readAll(archive)).entries.map(({ path, content }) => `${path}=${content}`);

const TWO_FOLDERS = { f: 'here', 'p/f': 'pf', 'p/g': 'pg', 'q/f': 'qf', 'q/g': 'qg' };

test.each([
  ['-C p f -C q g', ['f=pf', 'g=qg']],
  ['f -Cp -C q g', ['f=here', 'g=qg']],
  ['f g --directory=q', ['f=qf', 'g=qg']],
])('create and edit take each path of %s from its folder', async (words, contents) => {
  const cwd = makeTree(scratch(), TWO_FOLDERS);
  const args = words.split(' ');
  tarsier(['create', 'a.tar', ...args], { cwd });
  expect(await contentsOf(join(cwd, 'a.tar'))).toEqual(contents);

  fs.writeFileSync(join(cwd, 'b.tar'), Buffer.alloc(1024));
  const additions = args.flatMap((word) => (/^[fg]$/.test(word) ? ['--add', word] : word));
  expect(tarsier(['edit', 'b.tar', ...additions], { cwd }).status).toBe(0);
  expect(await contentsOf(join(cwd, 'b.tar'))).toEqual(contents);
});

test.each([
  ['a.tar -C p f -C q', 'No path follows -C “q”'],
  ['a.tar -C p f -C q f', 'would both claim the name “f”'],
  ['a.tar', 'There is nothing to pack'],
  ['a.tar f --null', 'name one with --files-from'],
  ['a.tar --files-from list', 'Cannot read the list of paths in “list”'],
  ['a.tgz f --compress xz', 'says gzip, and --compress says xz'],
  ['a.zip f --sparse', 'The zip format cannot hold holes'],
])('create %s is refused', (words, message) => {
  const cwd = makeTree(scratch(), TWO_FOLDERS);
  const { status, err } = tarsier(['create', ...words.split(' ')], { cwd });
  expect([status, err]).toEqual([2, expect.stringContaining(message)]);
  expect(fs.readdirSync(cwd).sort()).toEqual(['f', 'p', 'q']);
});

test('a list gives paths byte for byte, from a file or from standard input', async () => {
  needs(LINUX);
  const cwd = makeTree(scratch(), { '-z': '1', 'a\nb': '2', list: '-z\n\nlist\n' });
  fs.writeFileSync(Buffer.from(`${cwd}/\xe9`, 'latin1'), '3');
  const input = Buffer.from('\xe9\0a\nb\0-z\0', 'latin1');
  const args = ['create', 'a.tar', '--files-from', '-', '--keep-order'];
  expect(tarsier(args, { cwd, input }).err).toContain('add --null');
  expect(tarsier([...args, '--null'], { cwd, input }).status).toBe(0);
  const { entries } = await readAll(join(cwd, 'a.tar'));
  expect(entries.map(({ content }) => content)).toEqual(['3', '2', '1']);

  tarsier(['create', 'b.tar', '--files-from', 'list'], { cwd });
  expect(await contentsOf(join(cwd, 'b.tar'))).toEqual(['-z=1', 'list=-z\n\nlist\n']);
});

test('packing, editing and comparing work in a folder whose name is not UTF-8', () => {
  needs(LINUX);
  const script = `mkdir "$(printf 'caf\\351')" && cd caf* && mkdir d && echo 1 >d/f &&
    "$@" create a.tar d --exclude typo && echo 2 >d/g && "$@" edit a.tar --add d/g &&
    "$@" diff a.tar d && tar tf a.tar`;
  const run = spawnSync('sh', ['-c', script, 'sh', process.execPath, CLI], { cwd: scratch() });
  expect([run.status, run.stdout.toString()]).toEqual([0, 'd/\nd/f\nd/g\n']);
});

test('--compress is for standard output, and for a name that does not say', () => {
  needs('xz', 'gzip');
  const cwd = makeTree(scratch(), { f: 'x' });
  const plain = tarsier(['create', '-', 'f'], { cwd }).bytes;
  const input = tarsier(['create', '-', 'f', '--compress', 'xz'], { cwd }).bytes;
  expect(execFileSync('xz', ['-d'], { input })).toEqual(plain);
  tarsier(['convert', '-', 'backup', '--compress', 'gzip'], { cwd, input });
  expect(execFileSync('gzip', ['-dc', 'backup'], { cwd })).toEqual(plain);
});

test('what cannot be read stops the job, or is named and left out', async () => {
  needs(UNIX);
  const { work, tarsier } = unprivileged();
  makeTree(work, { 'd/a': '1', 'd/key': '', 'd/shut/x': '', 'd/z': '2' });
  for (const name of ['d/key', 'd/shut']) fs.chmodSync(join(work, name), 0);
  expect(tarsier(['create', 'a.tar', 'd'])).toMatchObject({
    status: 2,
    err: expect.stringContaining('key”: permission denied; add --keep-going'),
  });
  expect(tarsier(['create', 'a.tar', 'd', '--keep-going'])).toMatchObject({
    status: 1,
    err:
      'skipped: d/key: It cannot be read: permission denied.\n' +
      'skipped: d/shut: What it holds cannot be read: permission denied.\n',
  });
  expect(await contentsOf(join(work, 'a.tar'))).toEqual(['d=', 'd/a=1', 'd/shut=', 'd/z=2']);
  // This copy of the program has no addon.
  expect(tarsier(['create', 'b.tar', 'd/a', '--xattrs']).err).toContain('koffi addon is not');
});

test.each(['create - big', 'convert a.tar -'])(
  '%s into a closed pipe fails quietly',
  async (words) => {
    const cwd = makeTree(scratch(), { big: 'x'.repeat(1e6) });
    tarsier(['create', 'a.tar', 'big'], { cwd });
    const child = spawn(process.execPath, [CLI, ...words.split(' ')], { cwd });
    child.stdout.destroy();
    const [err] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect([child.exitCode, err]).toEqual([2, '']);
  },
);

test.each([
  ['tar', '--xattrs', '--acls'],
  ['bsdtar', '--xattrs', '--acls'],
])('%s restores the attributes, ACLs and holes that were stored', (program, ...flags) => {
  needs(LINUX, program, 'setfacl', 'setfattr');
  const [cwd, out] = [makeTree(scratch(), { 'd/f': 'x' }), scratch()];
  const shell = (script: string, folder: string) =>
    execFileSync('sh', ['-ec', script], { cwd: folder, encoding: 'utf8' });
  shell(
    `setfattr -n user.note -v 0x00ff0a d/f; setfacl -m u:1234:r d/f; setfacl -dm g:55:rx d
     truncate -s 100G d/image d/void; echo data | dd of=d/image bs=1M seek=50000 conv=notrunc status=none`,
    cwd,
  );
  const args = ['create', 'a.tar', 'd', '--preserve', '--xattrs', '--sparse'];
  expect(tarsier(args, { cwd }).status).toBe(0);
  expect(fs.statSync(join(cwd, 'a.tar')).size).toBeLessThan(1e6);
  execFileSync(program, ['-xpf', join(cwd, 'a.tar'), ...flags], { cwd: out });
  const facts = `getfattr -de hex d d/*; getfacl -n d d/*; stat -c '%n %s %a' d/*
    dd if=d/image bs=1M skip=50000 count=1 status=none | cksum`;
  expect(shell(facts, out)).toBe(shell(facts, cwd));
});

test.each([
  ['tarsier', 'create a.tar d --preserve --xattrs --sparse'],
  ['tar', '--xattrs --acls -Scf a.tar d'],
  ['bsdtar', '--format pax -cf a.tar d'],
])('diff --xattrs checks a backup by %s against its folder', (program, words) => {
  needs(LINUX, 'setfacl', 'setfattr', ...(program === 'tarsier' ? [] : [program]));
  const cwd = makeTree(scratch(), { 'd/f': 'x', 'd/g': 'y' });
  const shell = (script: string) => execFileSync('sh', ['-ec', script], { cwd });
  shell(`setfattr -n 'user.a b' -v 0xff d/f; setfacl -m u:daemon:rw,g:4321:r d/g
    setfacl -dm g:55:rx d; truncate -s 100G d/image; echo end >>d/image`);
  if (program === 'tarsier') tarsier(words.split(' '), { cwd });
  else shell(`${program} ${words}`);
  const args = ['diff', 'a.tar', 'd', '--xattrs'];
  expect(tarsier(args, { cwd })).toMatchObject({ status: 0, out: '' });

  shell(`setfattr -n 'user.a b' -v 0xfe d/f; setfacl -m u:daemon:w,m:rw d/g; setfacl -k d`);
  expect(tarsier(args, { cwd }).lines).toEqual([
    'changed  ./  (only metadata: extended attributes)',
    'changed  f  (only metadata: extended attributes)',
    'changed  g  (only metadata: extended attributes)',
  ]);
  expect(tarsier(args.slice(0, -1), { cwd }).status).toBe(0);
});

test.each([
  ['a.jar', true],
  ['a.iso', true],
  ['a.txt.gz', true],
  ['a.tgz', false],
  ['a.zip', false],
  ['a.backup', false],
])('a tar under the name %s gets a note: %s', (name, isNoted) => {
  const cwd = makeTree(scratch(), { 'd/a': 'one' });
  tarsier(['create', 'd.tar', 'd'], { cwd });
  for (const args of [
    ['create', name, 'd'],
    ['convert', 'd.tar', `copy-${name}`],
    ['convert', 'd.tar', `portable-${name}`, '--portable'],
  ]) {
    const { status, err } = tarsier(args, { cwd });
    expect([status, err.includes('though its name does not say so')]).toEqual([0, isNoted]);
  }
});
