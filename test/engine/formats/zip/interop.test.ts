// Holds our zips to the programs that others use, and theirs to us.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { CLI, tarsier } from '../../../support/command.js';
import { needs, UNIX } from '../../../support/needs.js';
import { file, entry, hardlink, tar } from '../../../support/raw-tar.js';
import { readAll } from '../../../support/reading.js';
import { makeTree, modeOf, scratch, treeOf } from '../../../support/scratch.js';

const TIME = 1_600_000_001;
/** It spans several of the writer's blocks, and repeats at a distance that only Deflate64 reaches. */
const LARGE = Array.from({ length: 200_000 }, (_, at) => (at % 7001) * 7919).join('\n');

beforeEach(() => needs(UNIX));

function sample() {
  const work = makeTree(scratch(), {
    'top/run': '#!/bin/sh\n',
    'top/empty': '',
    'top/hollow': '/',
    'top/déjà vu/large': LARGE,
    'top/link': '-> run',
  });
  fs.chmodSync(join(work, 'top/run'), 0o755);
  fs.utimesSync(join(work, 'top/run'), TIME, TIME);
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  const run = (command: string) => execSync(command, { cwd: work, env, stdio: 'pipe' }).toString();
  return { work, run };
}

function expectSameTree(work: string) {
  expect(treeOf(join(work, 'out/top'))).toEqual(treeOf(join(work, 'top')));
  expect(modeOf(join(work, 'out/top/run'))).toBe(0o755);
  expect(fs.statSync(join(work, 'out/top/run')).mtimeMs).toBe(TIME * 1000);
}

test.each([
  ['zip', 'zip -ry a.zip top'],
  ['zip', 'zip -ry -0 -fz a.zip top'],
  // Info-ZIP cannot write a link to a pipe.
  ['zip', 'rm top/link && zip -r - top | cat > a.zip'],
  ['zip', 'zip -ry b.zip top && cat /bin/true b.zip > a.zip'],
  ['zip', 'zip -ry -P sécret a.zip top'],
  ['7zz', '7zz a -snl -mx1 -mm=Deflate64 a.zip top'],
  ['7zz', '7zz a -snl -mx1 -mem=AES256 -psecret a.zip top'],
  ['bsdtar', 'bsdtar --format=zip --options zip64 -cf a.zip top'],
  ['bsdtar', 'bsdtar --format=zip --options encryption=aes128 --passphrase secret -cf a.zip top'],
])('what %s makes is extracted: %s', (program, command) => {
  needs(program);
  const { work, run } = sample();
  run(command);
  const env = { ...process.env, TARSIER_PASSWORD: /s.cret/.exec(command)?.[0] };
  expect(tarsier(['extract', 'a.zip', '-C', 'out'], { cwd: work, env })).toMatchObject({
    status: 0,
    err: '',
  });
  expectSameTree(work);
});

test('Python’s zips are read, and a method that is not is named', async () => {
  needs('python3');
  const { work, run } = sample();
  run(`python3 -c "import zipfile as z
with z.ZipFile('a.zip', 'w', z.ZIP_DEFLATED) as a:
  with a.open('é', 'w', force_zip64=True) as f: f.write(b'one')
  a.writestr('b', 'two', z.ZIP_BZIP2)"`);
  const { entries, error } = await readAll(join(work, 'a.zip'));
  expect(entries).toMatchObject([{ path: 'é', content: 'one', format: 'zip' }]);
  expect(error?.message).toMatch(/“b” is compressed with bzip2/);
});

test('unzip, bsdtar, 7-Zip and Python read what is created, and so does convert', () => {
  needs('unzip', 'bsdtar', '7zz', 'python3');
  const { work, run } = sample();
  expect(tarsier(['create', 'a.zip', 'top'], { cwd: work }).status).toBe(0);
  for (const command of [
    'unzip -q a.zip -d out',
    'mkdir out && bsdtar xf a.zip -C out',
    '7zz x -snl -oout a.zip',
    `mkdir out && '${process.execPath}' '${CLI}' convert a.zip a.tar && tar xf a.tar -C out`,
  ]) {
    run(`rm -rf out && ${command}`);
    expectSameTree(work);
  }
  const python = `import zipfile; z = zipfile.ZipFile('a.zip')
print(z.testzip(), *(oct(z.getinfo('top/' + n).external_attr >> 16) for n in ['run', 'link']))`;
  expect(run(`python3 -c "${python}"`)).toMatch(/^None 0o100755 0o120\d{3}\n$/);
});

test('a reproducible zip is the same at any time and in any zone', () => {
  const { work } = sample();
  const [first, second] = ['Asia/Tokyo', 'America/Lima'].map((TZ, turn) => {
    fs.utimesSync(join(work, 'top/empty'), turn, turn);
    const env = { ...process.env, TZ, SOURCE_DATE_EPOCH: String(TIME) };
    return tarsier(['create', '-', 'top', '--compress=zip', '--reproducible'], { cwd: work, env });
  });
  expect(first!.out).toMatch(/^PK/);
  expect(first!.bytes.equals(second!.bytes)).toBe(true);
});

test('what a zip cannot hold is named, and a hard link becomes a copy', async () => {
  const work = makeTree(scratch(), { 'r/a': 'one' });
  const pipe = entry({ name: 'r/pipe', type: '6' });
  fs.writeFileSync(join(work, 'a.tar'), tar(file('r/a', 'one'), hardlink('r/b', 'r/a'), pipe));
  execSync('ln r/a r/b && mkfifo r/pipe', { cwd: work });
  for (const args of [
    ['convert', 'a.tar', 'a.zip'],
    ['create', 'a.zip', 'r', '--preserve', '--force'],
  ]) {
    const { status, err } = tarsier(args, { cwd: work });
    expect(status).toBe(1);
    expect(err).toMatch(/r\/pipe: A zip cannot hold a named pipe/);
    expect(err).toMatch(/r\/b: A zip has no hard links, so it becomes a copy/);
    const { entries } = await readAll(join(work, 'a.zip'));
    expect(entries.filter(({ type }) => type !== 'directory')).toMatchObject([
      { path: 'r/a', content: 'one' },
      { path: 'r/b', content: 'one' },
    ]);
  }
});

test('a new zip is not held to the limits of ustar', () => {
  const cwd = makeTree(scratch(), { [`r/${'n'.repeat(120)}`]: '' });
  expect(tarsier(['create', 'a.tar', 'r'], { cwd }).err).toContain('ustar');
  expect(tarsier(['create', 'a.zip', 'r'], { cwd })).toMatchObject({ status: 0, err: '' });
});

test('more than 65,535 entries get zip64', () => {
  needs('unzip');
  const work = scratch();
  const names = Array.from({ length: 66_000 }, (_, at) => file(`f${at}`));
  fs.writeFileSync(join(work, 'a.tar'), Buffer.concat([...names, tar()]));
  expect(tarsier(['convert', 'a.tar', 'a.zip'], { cwd: work }).status).toBe(0);
  expect(execSync('unzip -Zt a.zip', { cwd: work }).toString()).toMatch(/^66000 files/);
  expect(tarsier(['list', 'a.zip'], { cwd: work }).lines).toHaveLength(66_000);
});

test('a job on a tarball loads none of the code for other formats', () => {
  const work = makeTree(scratch(), { 'top/a': 'one' });
  const hook = `import fs from 'node:fs';
    export const load = (url, context, next) => (fs.writeSync(2, url + '\\n'), next(url, context));`;
  fs.writeFileSync(join(work, 'hook.mjs'), hook);
  fs.writeFileSync(
    join(work, 'register.mjs'),
    `import { register } from 'node:module'; register('./hook.mjs', import.meta.url);`,
  );
  const env = { ...process.env, NODE_OPTIONS: `--import=${join(work, 'register.mjs')}` };
  const foreignCode = (...args: string[]) =>
    (tarsier(args, { cwd: work, env }).err.match(/^file:.*$/gm) ?? []).filter((url) =>
      /Deflate64|A zip cannot hold|The zip is damaged|bsdtar says/.test(
        fs.readFileSync(new URL(url), 'utf8'),
      ),
    );
  expect(foreignCode('create', 'a.zip', 'top')).not.toEqual([]);
  expect(foreignCode('create', 'a.tar', 'top')).toEqual([]);
  expect(foreignCode('extract', 'a.tar', '-C', 'out')).toEqual([]);
  expect(foreignCode('convert', 'a.tar', 'b.tar')).toEqual([]);
});
