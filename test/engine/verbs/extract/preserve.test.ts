import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { create, extract } from '../../../../electron/library/index.js';
import { describeTree, GNU_EXACTLY } from '../../../support/attributes.js';
import { CLI, tarsier, unprivileged } from '../../../support/command.js';
import { LINUX, needs, ROOT } from '../../../support/needs.js';
import { entry, file, folder, pax, symlink, tar } from '../../../support/raw-tar.js';
import { modeOf, scratch, treeOf } from '../../../support/scratch.js';
import { storedSourceOf } from '../../../../electron/engine/read/archive-source.js';
import { outlookOf } from '../../../../electron/engine/verbs/extract/outlook.js';
import { WorkerWindow } from '../../../support/worker-window.js';

process.umask(0o022);
beforeEach(() => needs(LINUX, ROOT, 'getfacl', 'getfattr'));
afterEach(() => vi.restoreAllMocks());

const shell = (cwd: string, script: string) =>
  execFileSync('bash', ['-ec', script], { cwd, encoding: 'latin1', stdio: 'pipe' });

const SYSTEM_TREE = `
  mkdir -p many shared tmp locked; (cd many; touch f{1..200}; chown 33:44 f1*; chmod 666 f*5)
  echo secret > acl; setfacl -m u:daemon:rw,g::-,o::- acl many/f199; setfattr -n user.bytes -v 0x00ff acl
  echo x > ping; chown 7:8 ping; chmod 6755 ping; setcap cap_net_raw+ep ping; ln ping pong
  echo x > sealed; setfattr -n user.a -v b sealed many/f198 locked; chmod 0 sealed locked
  touch shared/older; setfacl -dm u:bin:rwx shared; chgrp 50 shared; chmod 2775 shared
  mkfifo -m 622 pipe; mknod -m 666 null c 1 3; mknod disk b 259 70000; chmod 1777 tmp
  echo start > holes; truncate -s 8M holes; echo end >> holes
  ln -s acl link; chown -h 9:9 link; touch -d '1969-07-20 20:17:40.25' old; chown 5:5 .; chmod 751 .`;

const PACKERS = {
  tar: `tar --xattrs --xattrs-include='*' --acls --sparse -cf`,
  bsdtar: 'bsdtar --format pax -cf',
};

function packed(packer: keyof typeof PACKERS, script = SYSTEM_TREE) {
  needs(packer, 'setcap');
  const [source, archive] = [scratch(), join(scratch(), 'a.tar')];
  shell(source, `${script}\n${PACKERS[packer]} ${archive} .`);
  return { source, archive };
}

describe('as root, everything comes back', () => {
  test.each([
    ['tar', ''],
    ['bsdtar', ''],
    ['tar', 'setfacl -dm u:games:rwx .; chgrp 60 .; chmod g+s .'],
  ] as const)('from %s, whatever the destination hands on: %s', async (packer, inherited) => {
    // The two programs read a fraction before 1970 differently.
    const script = packer === 'tar' ? SYSTEM_TREE : SYSTEM_TREE.replace('40.25', '40');
    const { source, archive } = packed(packer, script);
    const out = scratch();
    shell(out, inherited);
    expect((await extract(archive, out, { preserve: true })).notices).toEqual([]);
    expect(describeTree(out)).toBe(describeTree(source));
  });

  test('from Tarsier, through GNU tar and through itself', async () => {
    needs('tar', 'setcap');
    const [source, byGnu, byTarsier] = [scratch(), scratch(), scratch()];
    const archive = join(scratch(), 'a.tar');
    shell(source, SYSTEM_TREE);
    await create(archive, ['.'], { base: source, preserve: true, xattrs: true, sparse: true });
    execFileSync('tar', ['xpf', archive, ...GNU_EXACTLY, '-C', byGnu], { stdio: 'pipe' });
    expect((await extract(archive, byTarsier, { preserve: true })).notices).toEqual([]);
    const original = describeTree(source);
    expect(original).toMatch(/security.capability[^]*default:user[^]*With holes:\n.\/holes/);
    expect(describeTree(byGnu)).toBe(original);
    expect(describeTree(byTarsier)).toBe(original);
  });

  test('onto the copy that stands in for a link', async () => {
    const out = scratch();
    await extract(packed('tar').archive, out, { preserve: true, links: 'copy' });
    const facts = (name: string) =>
      shell(out, `stat -c '%A %u:%g' ${name}; getfattr -d -m- ${name} | tail -n +2`);
    expect([facts('pong'), facts('link')]).toEqual([facts('ping'), facts('acl')]);
    expect(fs.statSync(join(out, 'pong')).nlink).toBe(1);
  });
});

test('owners go by name, or on request by number', async () => {
  const archive = tar(
    file('known', '', { uid: 4321, gid: 4321, uname: 'daemon', gname: 'bin' }),
    file('unknown', '', { uid: 4321, gid: 4322, uname: 'no-such', gname: 'no-such' }),
  );
  const owners = async (numericOwner: boolean) => {
    const out = scratch();
    await extract(archive, out, { preserve: true, numericOwner });
    return shell(
      out,
      `stat -c %U:%G known | grep -v UNKNOWN || stat -c %u known; stat -c %u:%g unknown`,
    );
  };
  expect(await owners(false)).toBe('daemon:bin\n4321:4322\n');
  expect(await owners(true)).toBe('4321\n4321:4322\n');
  expect(tarsier(['extract', '-', '--numeric-owner']).err).toContain('only with --preserve');
});

test('what cannot be restored never leaves more access behind', async () => {
  const out = scratch();
  const acl = (text: string) =>
    pax({ 'SCHILY.acl.access': `user::rw-,${text},mask::rw-,other::r--` });
  const { notices } = await extract(
    tar(
      ...[pax({ uid: 2 ** 32 - 1 }), file('setuid', '', { mode: 0o4755 })],
      ...[acl('user:no-such:rw-,group::---'), file('stranger', '', { mode: 0o664 })],
      ...[acl('user:1:rw-'), file('malformed', '', { mode: 0o664 })],
    ),
    out,
    { preserve: true },
  );
  const modes = ['setuid', 'stranger', 'malformed'].map((name) => modeOf(join(out, name)));
  expect(modes).toEqual([0o755, 0o600, 0o600]);
  expect(notices.map(({ kind }) => kind)).toEqual(['skipped', 'skipped', 'skipped']);
});

test('nothing is applied through a link', async () => {
  const outside = scratch();
  shell(outside, 'touch file');
  const before = describeTree(outside);
  const records = pax({
    'SCHILY.xattr.trusted.a': 'b',
    'SCHILY.acl.access': 'u::7,u:1:rwx',
    uid: 7,
  });
  const parts = [
    ...[records, symlink('file', join(outside, 'file'))],
    ...[records, folder('folder'), records, symlink('folder', outside)],
    ...[records, symlink('later', outside), records, folder('later', { mode: 0o777 })],
  ];
  const out = scratch();
  await extract(tar(...parts), out, { preserve: true, unsafe: 'contain' });
  expect(fs.lstatSync(join(out, 'file')).uid).toBe(7);
  expect(describeTree(outside)).toBe(before);
});

test('nothing is open to more people while it is written than when it is done', async () => {
  const out = scratch();
  fs.chmodSync(out, 0o755);
  const archive = tar(
    folder('.', { mode: 0o700 }),
    file('late/other-group', 'x'.repeat(3_000_000), { mode: 0o640, gid: 44 }),
    folder('late', { mode: 0o700 }),
  );
  const path = join(out, 'late/other-group');
  let meanwhile: number[] = [];
  async function* slowly() {
    yield archive.subarray(0, 2_000_000);
    await vi.waitFor(() => fs.accessSync(path));
    meanwhile = [out, join(out, 'late'), path].map(modeOf);
    yield archive.subarray(2_000_000);
  }
  await extract(slowly(), out, { preserve: true });
  expect([meanwhile, modeOf(path)]).toEqual([[0o700, 0o700, 0o600], 0o640]);
});

test('another user gets the files, and hears once of each kind that needs root', () => {
  const { archive } = packed('tar');
  const { work, tarsier } = unprivileged(['koffi', '@koromix']);
  const { status, err } = tarsier(
    ['extract', '-', '-C', 'out', '--preserve'],
    fs.readFileSync(archive),
  );
  const kinds = [...err.matchAll(/^skipped: The (.*) could not/gm)].map((match) => match[1]).sort();
  expect([status, kinds, err.split('\n').length - 1]).toEqual([
    1,
    ['devices', 'extended attributes', 'owners', 'setuid and setgid bits'],
    4,
  ]);
  const out = join(work, 'out');
  const modes = ['ping', 'sealed', 'locked', 'pipe', 'many/f195'].map((name) =>
    modeOf(join(out, name)),
  );
  expect(modes).toEqual([0o755, 0, 0, 0o622, 0o666]);
  expect(shell(out, 'getfacl -c acl; getfattr --only-values -n user.a sealed')).toMatch(
    /user:daemon:rw-\ngroup::---\n.*b$/s,
  );
});

test('without the addon it says why it cannot, and writes nothing', () => {
  const { work, tarsier } = unprivileged();
  const { status, err } = tarsier(['extract', '-', '-C', 'out', '--preserve'], tar(file('a')));
  expect([status, err]).toEqual([2, expect.stringContaining('the koffi addon is not installed')]);
  expect(fs.existsSync(join(work, 'out'))).toBe(false);
});

test('rollback removes pipes, devices and other people’s files too', () => {
  const place = scratch();
  const input = tar(
    entry({ name: 'pipe', type: '6' }),
    entry({ name: 'null', type: '3', major: 1, minor: 3 }),
    ...[pax({ mtime: '1600000000.123456789' }), file('theirs', 'x', { uid: 7, mode: 0o4700 })],
    file('cut', 'x'.repeat(2000)),
  ).subarray(0, -2000);
  const out = join(place, 'out');
  expect(tarsier(['extract', '-', '-C', out, '--preserve'], { input }).status).toBe(2);
  expect(treeOf(out)).toMatchObject({ pipe: '(special)', null: '(special)' });
  expect(tarsier(['rollback', out]).status).toBe(0);
  expect(treeOf(place)).toEqual({});
});

test('the command that the window offers restores what needs root', async () => {
  const place = scratch();
  const archive = join(place, `it's $(exit 1).tar`);
  const device = entry({ name: 'top/null', type: '3', major: 1, minor: 3, uid: 7 });
  fs.writeFileSync(archive, tar(device, symlink('top/mtab', '/proc/mounts')));
  const window = new WorkerWindow(scratch());
  onTestFinished(() => window.close());
  await window.open(archive);
  await window.scanned();
  const request = {
    source: storedSourceOf(archive),
    summary: await window.call('summarizeSelection', {}),
    landing: await window.call('planExtraction', { unsafe: 'contain' }),
  };
  vi.spyOn(process as { geteuid(): number }, 'geteuid').mockReturnValue(1000);
  const { preserving } = outlookOf({
    ...request,
    isUsualLanding: true,
    unsafe: 'contain',
    links: 'keep',
  });
  expect(preserving).toMatchObject({ possible: [], needingRoot: ['owners', 'devices'] });
  shell('/', `sudo() { shift; '${process.execPath}' '${CLI}' "$@"; }; ${preserving!.command}`);
  expect(fs.lstatSync(join(request.landing.path, 'null'))).toMatchObject({ uid: 7, rdev: 0x103 });
});
