// Saving keeps what it was not asked to change, in the entries and in the archive's own file.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { storedSourceOf } from '../../../../electron/engine/read/archive-source.js';
import { editArchive } from '../../../../electron/engine/verbs/edit/edit.js';
import { read, write } from '../../../../electron/library/index.js';
import type { Edit } from '../../../../shared/edit.js';
import { tarsier, unprivileged } from '../../../support/command.js';
import { onDisk } from '../../../support/indexing.js';
import { LINUX, needs, ROOT, UNIX } from '../../../support/needs.js';
import { file, folder, hardlink, pax, symlink, tar, utf8 } from '../../../support/raw-tar.js';
import { makeTree, modeOf, scratch } from '../../../support/scratch.js';

const PLAIN = tar(file('a', 'A'), file('b', 'B'));
const REMOVE_B: Edit[] = [{ type: 'remove', path: 'b' }];
const add = (path: string, source: string): Edit => ({ type: 'add', path, source });

async function edit(archive: string, edits: Edit[], saveAs?: string) {
  const notices: string[] = [];
  const onNotice = ({ kind, message }) => notices.push(`${kind}: ${message}`);
  await editArchive(storedSourceOf(archive), edits, { saveAs, onNotice });
  return notices;
}

async function entriesIn(archive: string) {
  const entries = [];
  for await (const entry of read(archive)) {
    const { path, type, mode, uid, uname, linkTarget, pax } = entry;
    entries.push({
      path,
      type,
      mode,
      uid,
      uname,
      linkTarget,
      pax,
      text: await entry.text(),
    });
  }
  return entries;
}

function filesOnDisk(tree: Record<string, string>) {
  const root = scratch();
  makeTree(root, tree);
  return root;
}

describe('a replaced entry', () => {
  const fields = { mode: 0o600, uid: 33, uname: 'www' };
  const key = [pax({ 'SCHILY.xattr.user.k': 'v', size: 3 }), file('./key', 'old', fields)];

  test.each([
    ['once', ['key'], './key'],
    ['twice', ['key', 'key'], './key'],
  ])('%s keeps its place, spelling, mode, owner and records', async (_, adds, path) => {
    const archive = onDisk(tar(...key, file('z')));
    const source = join(filesOnDisk({ key: 'a new key' }), 'key');
    await edit(
      archive,
      adds.map((name) => add(name, source)),
    );
    const entries = await entriesIn(archive);
    expect(entries).toMatchObject([{ path, text: 'a new key', ...fields }, { path: 'z' }]);
    expect(Object.keys(entries[0].pax)).toEqual(['SCHILY.xattr.user.k']);
  });

  test('keeps them when it is renamed too', async () => {
    const archive = onDisk(tar(...key, file('z')));
    const source = join(filesOnDisk({ key: 'new' }), 'key');
    await edit(archive, [add('key', source), { type: 'rename', path: 'key', newPath: 'k2' }]);
    expect(await entriesIn(archive)).toMatchObject([{ path: './k2', text: 'new', ...fields }, {}]);
  });

  test('does not hand a symlink’s mode to a file, nor the new content to a hard link', async () => {
    const archive = onDisk(tar(symlink('l', 'f'), file('f', 'old'), hardlink('h', 'f')));
    await edit(archive, [add('', filesOnDisk({ l: 'was a link', f: 'new' }))]);
    expect(await entriesIn(archive)).toMatchObject([
      { path: 'l', type: 'file', mode: 0o644 },
      { path: 'f', text: 'new' },
      { path: 'h', text: 'old' },
    ]);
  });

  test('is found in its other accent form, unless the disk has both', async () => {
    const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];
    const archive = onDisk(tar(file(utf8(`${decomposed}/${decomposed}`), 'old')));
    await edit(archive, [add('', filesOnDisk({ [`${composed}/${composed}`]: 'new' }))]);
    expect(await entriesIn(archive)).toMatchObject([
      { path: `${decomposed}/${decomposed}`, text: 'new' },
    ]);

    needs(LINUX);
    const twins = onDisk(tar(file(utf8(decomposed), 'old')));
    await edit(twins, [add('', filesOnDisk({ [composed]: 'one', [decomposed]: 'two' }))]);
    expect((await entriesIn(twins)).map(({ text }) => text)).toEqual(['two', 'one']);
  });
});

test('--remove takes a glob where it names no entry', () => {
  const archive = onDisk(
    tar(folder('d'), file('d/a.o'), file('d/*.c'), file('d/b.c'), file('c.o')),
  );
  expect(tarsier(['edit', archive, '--remove', '*.o', '--remove', 'd/*.c']).status).toBe(0);
  expect(tarsier(['list', archive]).lines).toEqual(['d/', 'd/b.c']);
  expect(tarsier(['edit', archive, '--remove', '*.o'])).toMatchObject({
    status: 2,
    err: expect.stringContaining('not in the archive'),
  });
});

describe('what would destroy bytes is refused first, and Save As works', () => {
  test.each([
    ['a read-only archive', PLAIN, 0o444, /read-only/],
    [
      'a signature after gzip',
      Buffer.concat([gzipSync(PLAIN), Buffer.from('signed')]),
      0o644,
      /signature/,
    ],
    [
      'a checksum after the end marker',
      Buffer.concat([PLAIN, Buffer.from('d41d8cd9  a.tar')]),
      0o644,
      /signature/,
    ],
  ])('%s', async (_, bytes, mode, cause) => {
    const archive = onDisk(bytes);
    fs.chmodSync(archive, mode);
    await expect(edit(archive, REMOVE_B)).rejects.toThrow(cause);
    expect(fs.readFileSync(archive)).toEqual(bytes);
    await edit(archive, REMOVE_B, `${archive}.new.tar`);
    expect(await entriesIn(`${archive}.new.tar`)).toMatchObject([{ path: 'a' }]);
  });
});

describe('the archive’s file', () => {
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
  const aclOf = (path: string) => run('getfacl', '-cnp', path);

  test('keeps its group, owner, ACL and attributes', async () => {
    needs(LINUX, ROOT, 'getfacl', 'getfattr');
    const archive = onDisk(PLAIN);
    fs.chownSync(archive, 12, 34);
    fs.chmodSync(archive, 0o600);
    run('setfacl', '-m', 'u:56:rw', archive);
    run('setfattr', '-n', 'user.origin', '-v', 'here', archive);
    const acl = aclOf(archive);
    expect(await edit(archive, REMOVE_B)).toEqual([]);
    expect(fs.statSync(archive)).toMatchObject({ uid: 12, gid: 34 });
    expect(aclOf(archive)).toBe(acl);
    expect(run('getfattr', '--only-values', '-n', 'user.origin', archive)).toBe('here');
  });

  test('gains nothing from its folder’s default ACL', async () => {
    needs(LINUX, 'getfacl');
    const archive = onDisk(PLAIN);
    fs.chmodSync(archive, 0o640);
    const acl = aclOf(archive);
    run('setfacl', '-dm', 'u:56:rw', dirname(archive));
    await edit(archive, REMOVE_B);
    expect(aclOf(archive)).toBe(acl);
  });

  test('gives no access to another group where its own cannot be kept, and says so', () => {
    needs(UNIX, ROOT);
    const { work, tarsier } = unprivileged();
    const archive = join(work, 'a.tar');
    fs.writeFileSync(archive, PLAIN, { mode: 0o640 });
    fs.chownSync(archive, fs.statSync(work).uid, 34);
    expect(tarsier(['edit', 'a.tar', '--remove', 'b'])).toMatchObject({
      status: 1,
      err: expect.stringContaining('Its group'),
    });
    expect(modeOf(archive)).toBe(0o600);
  });

  test('in a read-only folder, blames the folder', () => {
    needs(UNIX);
    const { work, tarsier } = unprivileged();
    fs.writeFileSync(join(work, 'a.tar'), PLAIN);
    fs.chmodSync(join(work, 'a.tar'), 0o666);
    fs.chmodSync(work, 0o555);
    const { status, err } = tarsier(['edit', 'a.tar', '--remove', 'b']);
    fs.chmodSync(work, 0o755);
    expect([status, err]).toEqual([2, expect.stringContaining('new files in the folder')]);
  });

  test('says that its other name keeps the old content', async () => {
    const archive = onDisk(PLAIN);
    fs.linkSync(archive, `${archive}.2`);
    expect(await edit(archive, REMOVE_B)).toEqual([expect.stringMatching(/^note: .*1 other name/)]);
  });

  test('makes copies that are as private as itself', async () => {
    needs(UNIX);
    const archive = onDisk(PLAIN);
    fs.chmodSync(archive, 0o600);
    await edit(archive, REMOVE_B, `${archive}.saved.tar`);
    expect(tarsier(['convert', archive, `${archive}.tgz`]).status).toBe(0);
    expect([`${archive}.saved.tar`, `${archive}.tgz`].map(modeOf)).toEqual([0o600, 0o600]);
  });
});

test('the library tells of a hard link that has lost its file', async () => {
  async function* withoutTheFile() {
    for await (const entry of read(tar(file('f', 'F'), hardlink('h', 'f')))) {
      if (entry.path !== 'f') yield entry;
    }
  }
  const notices = [];
  await write(withoutTheFile(), { onNotice: (notice) => notices.push(notice) }).toArray();
  expect(notices).toMatchObject([{ kind: 'lost', path: 'h' }]);
});
