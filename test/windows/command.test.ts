import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tarsier as onLinux } from '../support/command.js';
import { file, folder, tar } from '../support/raw-tar.js';
import { place } from './support/place.js';
import { tarsier } from './support/wine.js';

const TREE = { 'p/a.txt': 'a', 'p/B.TXT': 'b', 'p/[c].md': 'c', 'p/sub/b.txt': 'd' };

// So much starts the helper threads. No addon is built for Windows here, so zstd is Node's own on
// 22, and the program on 20.
test.for([
  ['gz', 9, 22],
  ['xz', 1, 22],
  ['bz2', 2, 22],
  ['zst', 9, 22],
  ['zst', 9, 20],
] as const)('.tar.%s of %i MB is written, edited and read on Node %i', async (row) => {
  const [extension, megabytes, node] = row;
  const { cwd, run, attempt, sh } = place(TREE, { node });
  const noise = randomBytes(megabytes * 2 ** 20);
  fs.writeFileSync(join(cwd, 'p/noise'), noise);
  const name = `a.tar.${extension}`;
  await run(`create ${name} p --level 1`);
  await run(`edit ${name} --remove p/sub`);
  sh(`mkdir out && tar xf ${name} -C out && cmp p/noise out/p/noise && test ! -e out/p/sub`);
  sh(`tar caf theirs.tar.${extension} p`);
  expect((await run(`cat theirs.tar.${extension} p/noise`)).bytes.equals(noise)).toBe(true);
  sh(`truncate --size=-9 theirs.tar.${extension}`);
  expect(await attempt(`list theirs.tar.${extension}`)).toMatchObject({
    status: 2,
    err: expect.stringContaining('cut off'),
  });
});

test.for([20, 22] as const)('zstd’s later frames are read on Node %i', async (node) => {
  const { run, sh } = place(TREE, { node });
  sh('tar cf a.tar p && split -b 1000 --filter=zstd a.tar >a.tar.zst');
  expect((await run('list a.tar.zst')).out).toBe(sh('tar tf a.tar'));
});

test.for([
  ['lz4', 'lz4'],
  ['lzma', 'xz -Flzma'],
])('.tar.%s is read through a Windows program', async ([extension, packer]) => {
  const { run, sh } = place(TREE, { node: 20 });
  sh(`tar cf - p | ${packer} >a.tar.${extension}`);
  expect((await run(`cat a.tar.${extension} p/sub/b.txt`)).out).toBe('d');
});

test('a zip is written, and a 7z is read through bsdtar', async () => {
  const { run, sh } = place(TREE, { node: 20 });
  sh('bsdtar -caf a.7z p');
  await run('convert a.7z a.zip');
  expect(sh('unzip -p a.zip p/sub/b.txt')).toBe('d');
  expect((await run('cat a.zip p\\a.txt')).out).toBe('a');
});

test('a program that is missing is named', async () => {
  const { attempt, sh } = place(TREE);
  sh('tar cf - p | lz4 >a.tar.lz4');
  expect(await attempt('list a.tar.lz4')).toMatchObject({
    status: 2,
    err: expect.stringContaining('“lz4”'),
  });
});

test('bytes pass through the standard streams unchanged', async () => {
  const { run, cwd } = place({ f: 'a\nb\r\n\x1a' });
  const { bytes: input } = await run('create - f');
  expect((await tarsier(['cat', '-', 'f'], { cwd, input })).out).toBe('a\nb\r\n\x1a');
});

test('wildcards in paths on disk are expanded, as no shell has done it', async () => {
  const { run, attempt, filesIn } = place(TREE);
  await run('create a.tar p\\*.txt');
  expect(filesIn('a.tar')).toEqual(['p/B.TXT', 'p/a.txt']);
  await run('edit a.tar -C p --add *\\?.txt --add [c].*');
  expect(filesIn('a.tar').slice(2)).toEqual(['sub/b.txt', '[c].md']);
  expect(await attempt('create b.tar p\\*.png')).toMatchObject({
    status: 2,
    err: expect.stringContaining('*.png'),
  });
});

test('a drive letter without a backslash means that drive’s working folder', async () => {
  const { run, filesIn } = place({ 'p/a': '', b: '' });
  await run('create a.tar Z:p');
  expect(filesIn('a.tar')).toEqual(['p/a']);
  await run('create b.tar -C Z: b');
  expect(filesIn('b.tar')).toEqual(['b']);
});

test('no file or folder is made under a name that Explorer could not delete', async () => {
  const { run, attempt, cwd } = place({ f: '' });
  await run('create a.tar f');
  for (const line of ['create NUL f', 'convert a.tar b.tar:c', 'extract a.tar -C new\\dot.\\x']) {
    expect(await attempt(line), line).toMatchObject({
      status: 2,
      err: expect.stringContaining('Windows does not allow'),
    });
  }
  expect(fs.readdirSync(cwd)).toEqual(['a.tar', 'f']);
});

test.for(['utf8', 'utf16le'] as const)(
  'a list from PowerShell, in %s, is read',
  async (encoding) => {
    const { run, put, sh } = place({ 'p/é': 'one', 'p/b': 'two' });
    put('list', Buffer.from('\ufeffp\\é\r\np\\b\r\n', encoding));
    await run('create a.tar --files-from list --keep-order');
    expect(sh('tar xOf a.tar')).toBe('onetwo');
  },
);

test('backslashes part the names in entries and globs', async () => {
  const { run, filesIn } = place(TREE);
  await run('create a.tar p --exclude sub\\b.txt');
  expect(filesIn('a.tar')).toEqual(['p/B.TXT', 'p/[c].md', 'p/a.txt']);
  expect((await run('cat a.tar .\\p\\a.txt')).out).toBe('a');
  expect((await run('list a.tar p\\*.txt p\\sub\\')).out).toBe('p/a.txt\np/sub/\n');
  await run('edit a.tar --remove p\\*.md --rename p\\a.txt=p\\sub\\ --rename p\\B.TXT=p\\b.txt');
  expect(filesIn('a.tar')).toEqual(['p/b.txt', 'p/sub/a.txt']);
});

test('an entry whose name has a backslash can still be named', async () => {
  const { run, cwd } = place();
  fs.writeFileSync(join(cwd, 'a.tar'), tar(file('p/a/b', 'deep'), file('p/a\\b', 'flat')));
  expect((await run('cat a.tar p/a\\b')).out).toBe('flat');
  expect((await run('cat a.tar p\\a\\b')).out).toBe('deep');
});

test('create --preserve stores modes that Unix can use', async () => {
  const { run, sh } = place({ 'p/a': '', 'p/locked': '' });
  sh('chmod a-w p/locked');
  await run('create a.tar p --preserve');
  expect(sh('tar tvf a.tar | cut -c1-10')).toBe('drwxr-xr-x\n-rw-r--r--\n-r--r--r--\n');
});

test('an archive equals its fresh extraction, and modes count between archives', async () => {
  const { run, attempt, cwd } = place();
  const withMode = (mode: number) => tar(folder('p'), file('p/run', 'x', { mode }));
  fs.writeFileSync(join(cwd, 'a.tar'), withMode(0o755));
  fs.writeFileSync(join(cwd, 'b.tar'), withMode(0o600));
  await run('extract a.tar -C out');
  expect(await run('diff a.tar out')).toMatchObject({ out: '', err: '' });
  expect((await attempt('diff a.tar b.tar --json')).out).toContain('"fields":["mode"]');
});

test.for(['', ' --preserve'])('a time before 1970 is packed right%s', async (flag) => {
  const { run, cwd } = place({ old: '' });
  const time = new Date('1965-03-04T05:06:07Z');
  execFileSync('touch', ['-d', time.toISOString(), 'old'], { cwd });
  await run(`create a.tar old${flag}`);
  const [line] = onLinux(['list', 'a.tar', '--json'], { cwd }).lines;
  expect(JSON.parse(line!).mtime).toBe(time.getTime() / 1000);
});

test.for([20, 22] as const)('long paths that are not ASCII work on Node %i', async (node) => {
  const deep = `p/${`${'é'.repeat(60)}/`.repeat(6)}f`;
  const { run, cwd } = place({ [deep]: 'far' }, { node });
  await run('create a.tar p');
  await run('extract a.tar -C out');
  expect(fs.readFileSync(join(cwd, 'out', deep), 'utf8')).toBe('far');
  expect((await run('diff a.tar out')).out).toBe('');
});
