import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, test } from 'vitest';
import { check } from '../../../electron/library/checks.js';
import { read } from '../../../electron/library/index.js';
import { tarsier } from '../../support/command.js';
import { needs, UNIX } from '../../support/needs.js';
import { rar4, rar5 } from '../../support/raw-rar.js';
import { inPieces, readAll } from '../../support/reading.js';
import { makeTree, scratch, treeOf } from '../../support/scratch.js';

const FILES = { 'top/a.txt': 'The first file.\n', 'top/deep/é.txt': 'second\n'.repeat(3000) };
const LINK = { 'top/link': '-> a.txt' };

const RPM_SPEC = `Name: sample
Version: 1
Release: 1
Summary: A sample
License: MIT
BuildArch: noarch
%description
A sample.
%install
cp -a %{_topdir}/../top %{buildroot}/
%files
/top
`;

beforeEach(() => needs(UNIX, 'bsdtar'));

/** Runs a command that packs `top` into `made`. */
function made(command: string, tree: Record<string, string> = FILES) {
  const work = makeTree(scratch(), { ...tree, 'sample.spec': RPM_SPEC });
  execSync(command, { cwd: work, stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  return { work, archive: join(work, 'made') };
}

test.each([
  ['7z', '7zz', '7zz a made.7z top && mv made.7z made', FILES],
  ['cpio', 'cpio', 'find top | cpio -o -H newc > made', { ...FILES, ...LINK }],
  ['cpio', 'cpio', 'find top | cpio -o -H bin | gzip > made', { ...FILES, ...LINK }],
  ['iso', 'genisoimage', 'genisoimage -R -graft-points -o made top=top', { ...FILES, ...LINK }],
  ['cab', 'gcab', 'gcab -c -z made top', FILES],
  [
    'rpm',
    'rpmbuild',
    'rpmbuild -bb -D "_topdir $PWD/rpm" -D "__os_install_post %{nil}" sample.spec && mv rpm/RPMS/*/* made',
    { ...FILES, ...LINK },
  ],
])('%s from %s is extracted, and is a failure when cut: %s', async (_, program, command, tree) => {
  needs(program);
  const { work, archive } = made(command, tree);
  expect(tarsier(['extract', archive, '-C', join(work, 'out')])).toMatchObject({
    status: 0,
    err: '',
  });
  expect(treeOf(join(work, 'out/top'))).toEqual(treeOf(join(work, 'top')));

  const bytes = fs.readFileSync(archive);
  // An image starts with zeros and ends with padding, whose loss does no harm.
  for (const share of program === 'genisoimage' ? [0.11, 0.15] : [0.5, 0.9]) {
    fs.writeFileSync(archive, bytes.subarray(0, bytes.length * share));
    expect((await readAll(archive)).error?.message).toMatch(/cut off/);
  }
});

test.each([rar4, rar5])('RAR is held to its length, its last volume and its CRC', async (rar) => {
  const bytes = rar('a.txt', 'The first file.');
  expect(await readAll(bytes)).toMatchObject({
    entries: [{ path: 'a.txt', content: 'The first file.', format: 'rar' }],
    error: undefined,
  });
  for (const length of [15, 30, bytes.length - 12, bytes.length - 3]) {
    expect((await readAll(bytes.subarray(0, length))).error?.message).toMatch(/cut off/);
  }
  expect((await readAll(rar('a.txt', 'one', false))).error?.message).toMatch(/another volume/);
  bytes.write('worst', bytes.indexOf('first'));
  expect((await readAll(bytes)).error?.message).toMatch(/“a.txt” is damaged.*CRC/);
});

test.each([
  ['top/', 'directory'],
  ['empty', 'file'],
])('a RAR 5 may hold %s', async (name, type) => {
  expect(await readAll(rar5(name, ''))).toMatchObject({ entries: [{ type }], error: undefined });
});

test('a RAR 4 that stops between two entries gets a warning', async () => {
  const whole = rar4('top/a.txt', 'The first file.');
  const cut = whole.subarray(0, -7);
  expect((await readAll(whole)).notices).toEqual([]);
  expect(await readAll(cut)).toMatchObject({
    entries: [{ content: 'The first file.' }],
    notices: [{ kind: 'lost', message: expect.stringMatching(/may be cut off/) }],
  });
  expect(await check(read(cut))).toMatchObject([{ code: 'incomplete-archive' }]);
});

test('a cpio archive is held to its checksums', async () => {
  needs('cpio');
  const command = 'ln top/a.txt top/b.txt && find top | cpio -o -H crc > made';
  const bytes = fs.readFileSync(made(command, { ...FILES, ...LINK }).archive);
  expect((await readAll(bytes)).error).toBeUndefined();
  bytes.write('sekond', bytes.indexOf('second'));
  for (const archive of [bytes, gzipSync(bytes)]) {
    expect((await readAll(archive)).error?.message).toMatch(/é.txt” is damaged: its checksum/);
  }
});

test('a 7z is read from a stream as from a file', async () => {
  const { archive } = made('bsdtar --format=7zip -cf made top');
  const streamed = await readAll(inPieces(fs.readFileSync(archive), [100]));
  expect(streamed.entries).toHaveLength(4);
  expect(streamed).toEqual(await readAll(archive));
});

test('a wrong checksum is a failure, though bsdtar copies the entry without one', async () => {
  needs('7zz');
  const bytes = fs.readFileSync(made('7zz a -mx0 made.7z top && mv made.7z made').archive);
  bytes.write('worst', bytes.indexOf('first'));
  expect((await readAll(bytes)).error?.message).toMatch(/damaged.*“top\/a.txt”.*CRC/);
});

test('the hard links of a cpio archive keep their content', () => {
  needs('cpio');
  const { work, archive } = made('ln top/a.txt top/b.txt && find top | cpio -o -H newc > made');
  expect(tarsier(['extract', archive, '-C', join(work, 'out')]).status).toBe(0);
  expect(treeOf(join(work, 'out/top'))).toEqual(treeOf(join(work, 'top')));
  expect(fs.statSync(join(work, 'out/top/b.txt')).nlink).toBe(2);
});

test('an unsafe name reaches the checks as it is stored', () => {
  needs('cpio');
  const { archive } = made('cd top/deep && echo ../a.txt | cpio -o -H newc > ../../made');
  const { status, out } = tarsier(['check', archive]);
  expect(status).toBe(1);
  expect(out).toMatch(/error.*\.\.\/a\.txt/);
});

test.each(['-psecret', '-psecret -mhe'])(
  'a 7z made with %s is said to be encrypted',
  async (how) => {
    needs('7zz');
    const { error } = await readAll(made(`7zz a ${how} made.7z top && mv made.7z made`).archive);
    expect(error?.message).toMatch(/7z archive is encrypted/);
  },
);

test('without bsdtar, the message says what to install', () => {
  const { work, archive } = made('bsdtar --format=7zip -cf made top');
  const { status, err } = tarsier(['list', archive], { env: { ...process.env, PATH: work } });
  expect(status).toBe(2);
  expect(err).toMatch(/needs the “bsdtar” program; install/);
});

test('a bsdtar that dies between two entries has not reached the end', () => {
  const { work, archive } = made('bsdtar --format=cpio -cf made top');
  const newc = execSync('bsdtar --format=newc -cf - top', { cwd: work });
  fs.writeFileSync(join(work, 'start'), newc.subarray(0, newc.indexOf('070701', 1)));
  fs.writeFileSync(join(work, 'bsdtar'), `#!/bin/sh\ncat ${work}/start\nkill -9 $$\n`, {
    mode: 0o755,
  });
  const env = { ...process.env, PATH: `${work}:${process.env.PATH}` };
  const { status, err } = tarsier(['list', archive], { env });
  expect(status).toBe(2);
  expect(err).toMatch(/stopped by SIGKILL/);
});
