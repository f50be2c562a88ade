// Ordinary disks that refuse things, and paths that must mean what the system means by them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { planLanding } from '../../../../electron/engine/verbs/extract/index.js';
import { create, extract } from '../../../../electron/library/index.js';
import { CLI, tarsier, unprivileged } from '../../../support/command.js';
import { exfatDisk, smallDisk } from '../../../support/disks.js';
import { LINUX, needs, UNIX } from '../../../support/needs.js';
import { file, folder, hardlink, pax, symlink, tar } from '../../../support/raw-tar.js';
import { makeTree, scratch, treeOf } from '../../../support/scratch.js';
import { WorkerWindow } from '../../../support/worker-window.js';

function used(disk: { path: string; remove: () => void }) {
  onTestFinished(disk.remove);
  return disk.path;
}

/** There are enough of them to be written in batches. */
const MANY = Array.from({ length: 300 }, (_, at) => file(`p/f${at}`, `${at}`));

describe('on exFAT', () => {
  test('a user who may set no times gets the files and one notice, and can roll back', () => {
    const disk = used(exfatDisk());
    const { tarsier } = unprivileged();
    const input = tar(folder('p', { mode: 0o555 }), ...MANY, hardlink('p/h', 'p/f7'));
    const whole = tarsier(['extract', '-', '-C', join(disk, 'a')], input);
    expect([whole.status, whole.err]).toEqual([0, expect.stringMatching(/^note: .*times.*\n$/)]);
    expect(treeOf(join(disk, 'a'))).toMatchObject({ 'p/f299': '299', 'p/h': '7' });

    expect(tarsier(['extract', '-', '-C', join(disk, 'b')], input.subarray(0, -2000)).status).toBe(
      2,
    );
    fs.appendFileSync(join(disk, 'b/p/f200'), 'more');
    tarsier(['rollback', join(disk, 'b')]);
    expect(treeOf(join(disk, 'b'))).toEqual({ p: '/', 'p/f200': '200more' });
  });

  test('every name that it refuses is changed and listed', async () => {
    const out = join(used(exfatDisk()), 'out');
    const odd = [
      file('p/10:30.log', 'a'),
      file('p/why?/in', 'b'),
      file('p/caf\xe9', 'c'),
      file('p/F1', 'd'),
      ...[pax({ path: `p/${'x'.repeat(300)}` }), file('long', 'e')],
      symlink('p/to:log', '10:30.log'),
    ];
    const { notices } = await extract(tar(...MANY, ...odd), out);
    const renamed = notices.filter(({ kind }) => kind === 'renamed');
    const tree = treeOf(out);
    expect(Object.fromEntries(renamed.map(({ newPath }) => [newPath, tree[newPath!]]))).toEqual({
      'p/10_30.log': 'a',
      'p/why_': '/',
      'p/caf%E9': 'c',
      'p/F1 (2)': 'd',
      [`p/${'x'.repeat(255)}`]: 'e',
      'p/to_log': 'a',
    });
    expect([renamed.length, tree['p/why_/in'], tree['p/f1']]).toEqual([6, 'b', '1']);
  });

  test('preserving sums up what it cannot keep', async () => {
    const out = join(used(exfatDisk()), 'out');
    const owned = [pax({ 'SCHILY.xattr.user.a': 'b' }), file('a', 'x', { uid: 7, mode: 0o4755 })];
    const { notices } = await extract(tar(...owned, file('b'), file('p', '', { type: '6' })), out, {
      preserve: true,
    });
    const kinds = notices.map(({ message }) => /^The (.*) could not/.exec(message)?.[1]).sort();
    expect(kinds).toEqual([
      'extended attributes',
      'named pipes',
      'owners',
      'permissions',
      'setuid and setgid bits',
    ]);
    expect(treeOf(out)).toEqual({ a: 'x', b: '' });
  });

  test('the folder around the files gets a name that it allows, unless the user chose one', async () => {
    const cwd = used(exfatDisk());
    const archive = join(scratch(), '10:30.tar');
    fs.writeFileSync(archive, tar(file('a', 'x'), file('b', 'y')));
    expect(tarsier(['extract', archive], { cwd }).status).toBe(0);
    await expect(extract(archive, join(cwd, 'new/a:b'))).rejects.toThrow('does not allow');
    expect(treeOf(cwd)).toEqual({ '10_30': '/', '10_30/a': 'x', '10_30/b': 'y' });

    const root = { name: 'why?.txt', isFolder: false };
    const request = { folder: cwd, name: undefined, archiveName: '11:30.tar', root };
    expect(planLanding(request).landing).toMatchObject({ name: '11_30', makes: 'folder' });
    expect(planLanding({ ...request, folder: scratch() }).landing.name).toBe('why?.txt');
    expect(() => planLanding({ ...request, name: 'a:b' })).toThrow('plainer');
  });

  test('an archive called in another case than its root gives the root’s name', () => {
    const cwd = used(exfatDisk());
    fs.writeFileSync(join(cwd, 'Proj.tar'), tar(file('proj/a')));
    tarsier(['extract', 'Proj.tar'], { cwd });
    expect(fs.readdirSync(cwd).sort()).toEqual(['Proj.tar', 'proj']);
  });
});

describe('an archive that is written', () => {
  test('onto exFAT by another user can be replaced and edited, and a private one is named', () => {
    const out = join(used(exfatDisk()), 'a.tgz');
    const { work, tarsier } = unprivileged();
    makeTree(work, { a: '1', b: '2' });
    const steps = [
      ['create', out, 'b'],
      ['create', out, 'a', '--force'],
      ['edit', out, '--add', 'b'],
      ['convert', out, 'own.tar'],
    ];
    for (const step of steps) expect(tarsier(step)).toMatchObject({ status: 0, err: '' });
    expect(tarsier(['list', out]).lines).toEqual(['a', 'b']);

    fs.chmodSync(join(work, 'own.tar'), 0o600);
    for (const copy of [out, `${out}.tar`]) {
      const { status, err } = tarsier(['convert', 'own.tar', copy, '--force']);
      expect([status, err]).toEqual([
        0,
        expect.stringMatching(/^note: .*everyone read the copy.\n$/),
      ]);
    }
    expect(tarsier(['create', `${out}:b.tar`, 'a']).err).toContain('does not allow the name');
  });

  test('onto a full disk leaves the old one as it was, and nothing else', async () => {
    const disk = used(smallDisk('size=1m'));
    const base = makeTree(scratch(), { big: 'x'.repeat(600_000), small: '' });
    const out = join(disk, 'a.tar');
    await create(out, ['big'], { base });
    const before = treeOf(disk);
    for (const step of [
      ['create', out, '.', '--force'],
      ['edit', out, '--add', 'small'],
    ]) {
      const { status, err } = tarsier(step, { cwd: base });
      expect([status, err]).toEqual([2, expect.stringContaining('the disk is full')]);
      expect(treeOf(disk)).toEqual(before);
    }
  });
});

test.each(['size=2m', 'nr_inodes=500'])('on a full disk (%s) the count is true', (limits) => {
  const out = join(used(smallDisk(limits)), 'out');
  const parts = Array.from({ length: 1500 }, (_, at) => file(`f${at}`, 'x'.repeat(4000)));
  const { status, err } = tarsier(['extract', '-', '-C', out], { input: tar(...parts) });
  const contents = Object.values(treeOf(out));
  expect([status, new Set(contents.map(({ length }) => length))]).toEqual([2, new Set([4000])]);
  expect(err).toContain('the disk is full');
  expect(err).toContain(`(${contents.length} entries)`);
  expect(tarsier(['rollback', out]).status).toBe(0);
  expect(fs.existsSync(out)).toBe(false);
});

test('a link that is left out is not counted', async () => {
  const parts = [file('a'), symlink('b', 'missing'), hardlink('c', 'missing')];
  expect((await extract(tar(...parts), scratch(), { links: 'copy' })).entries).toBe(1);
});

describe('a wrong checksum in the compression', () => {
  const wrong = gzipSync(tar(file('a', 'one'), file('b', 'two')));
  wrong[wrong.length - 6]! ^= 1;

  test('is in the library’s error too', async () => {
    await expect(extract(wrong, scratch())).rejects.toThrow(/checksum.* may be wrong/);
  });

  test('is told for a file that the window takes out, though reading that meets no fault', async () => {
    const archive = join(scratch(), 'a.tgz');
    const long = gzipSync(tar(file('a', 'one'), file('b', Buffer.alloc(3e6))));
    long[long.length - 6]! ^= 1;
    fs.writeFileSync(archive, long);
    const window = new WorkerWindow(scratch());
    onTestFinished(() => window.close());
    await window.open(archive);
    await window.scanned();
    const { notices } = await window.call('copyOut', { selection: { nodes: [1] } });
    expect(notices.first).toMatchObject([
      { kind: 'lost', message: expect.stringContaining('may be wrong') },
    ]);
  });

  test.each([[[]], [['a']]])('puts what was extracted in doubt: %j', (paths) => {
    const cwd = scratch();
    fs.writeFileSync(join(cwd, 'a.tgz'), wrong);
    const { status, err } = tarsier(['extract', 'a.tgz', ...paths, '-C', 'out'], { cwd });
    expect([status, err]).toEqual([2, expect.stringMatching(/^lost: .* may be wrong/)]);
  });
});

describe('the destination', () => {
  const input = tar(file('p/a', 'x'));

  test('is found from a working folder whose name is not UTF-8, and rolled back', () => {
    needs(LINUX, 'bash');
    const place = scratch();
    const inCafe = (input: Buffer, ...args: string[]) =>
      spawnSync(
        'bash',
        [
          '-c',
          `mkdir -p $'caf\\xe9' && cd $'caf\\xe9' && exec "$@"`,
          '-',
          process.execPath,
          CLI,
          ...args,
        ],
        { cwd: place, input, encoding: 'utf8' },
      );
    expect(inCafe(input, 'extract', '-', '-C', 'out').status).toBe(0);
    expect(inCafe(input, 'extract', '-').status).toBe(0);
    const expected = { 'caf\xe9/out/p/a': 'x', 'caf\xe9/p/a': 'x' };
    expect(treeOf(place)).toMatchObject(expected);

    const { stderr } = inCafe(
      tar(file('a'), file('b', 'x')).subarray(0, 1024),
      'extract',
      '-',
      '-C',
      'cut',
    );
    const offered = /rollback '(.*)'/.exec(stderr)![1]!;
    expect(tarsier(['rollback', offered]).status).toBe(0);
    expect(Object.keys(treeOf(place))).toHaveLength(6);
  });

  test('is reached through a link before “..” is taken', () => {
    needs(UNIX);
    const cwd = makeTree(scratch(), { 'far/away': '/', link: '-> far/away' });
    tarsier(['extract', '-', '-C', 'link/../new/out'], { cwd, input });
    expect(treeOf(cwd)['far/new/out/p/a']).toBe('x');
    expect(fs.readdirSync(cwd)).toEqual(['far', 'link']);
  });

  test.each([
    ['dangling', 'is a link to “gone”, which does not exist'],
    ['dangling/', 'is a link to “gone”'],
    ['dangling/sub', 'is a link to “gone”'],
    ['loop', 'too many symbolic links'],
    ['missing/../out', 'goes up from a folder that does not exist'],
    ['caf\ufffd/out', 'not UTF-8'],
    ['file/sub', 'not a folder'],
  ])('%s is refused with its cause', async (path, cause) => {
    needs(UNIX);
    const tree = { dangling: '-> gone', loop: '-> loop', file: 'x' };
    const place = makeTree(scratch(), tree);
    await expect(extract(input, `${place}/${path}`)).rejects.toThrow(cause);
    expect(treeOf(place)).toEqual(tree);
  });
});
