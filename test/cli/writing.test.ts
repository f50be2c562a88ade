import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test, vi } from 'vitest';
import { CLI, startTarsier, tarsier, unprivileged } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { file, folder, hardlink, longName, symlink, tar } from '../support/raw-tar.js';
import { makeTree, modeOf, scratch, treeOf } from '../support/scratch.js';

describe('extract makes exactly one new folder', () => {
  const LONG = 'x'.repeat(255);
  test.each([
    ['the archive’s own root', [file('p/a')], {}, ['p', 'p/a']],
    ['never foo/foo', [file('foo/a')], {}, ['foo', 'foo/a']],
    ['a root that holds its own name', [file('foo/foo/a')], {}, ['foo', 'foo/foo', 'foo/foo/a']],
    ['one named after the archive', [file('a'), file('b')], {}, ['foo', 'foo/a', 'foo/b']],
    ['even for one file', [file('a')], {}, ['foo', 'foo/a']],
    ['a taken name gets a number', [file('p/a')], { p: 'mine' }, ['p', 'p (2)', 'p (2)/a']],
    [
      'a root whose link comes back in',
      [symlink('foo/d/s', '../../foo/d')],
      {},
      ['foo', 'foo/d', 'foo/d/s'],
    ],
    [
      'but not under another name',
      [symlink('p/s', '../p/x')],
      { p: 'mine' },
      ['foo', 'foo/p', 'foo/p/s', 'p'],
    ],
    ['nor to leave again', [symlink('p/s', '../p/../q')], {}, ['foo', 'foo/p', 'foo/p/s']],
    [
      'a taken name with no room for a number',
      [longName(`${LONG}/`), folder('')],
      { [LONG]: '' },
      [`${LONG.slice(4)} (2)`, LONG],
    ],
    ['a root whose link needs its parent', [symlink('p/s', '..')], {}, ['foo', 'foo/p', 'foo/p/s']],
  ])('%s', (_name, parts, before, after) => {
    const [cwd, archive] = [makeTree(scratch(), before), join(scratch(), 'foo.tar.gz')];
    fs.writeFileSync(archive, tar(...parts));
    expect(tarsier(['extract', archive], { cwd }).status).toBe(0);
    expect(Object.keys(treeOf(cwd)).sort()).toEqual(after);
  });
});

describe('extract', () => {
  test('refuses a folder with files in it, with the way out', () => {
    const cwd = makeTree(scratch(), { a: 'mine' });
    expect(tarsier(['extract', '-', '-C', '.'], { cwd, input: tar(file('a')) })).toMatchObject({
      status: 2,
      err: expect.stringContaining('is not empty; name an empty or new one'),
    });
  });

  test('reads standard input twice for the second name of a hard link', () => {
    const out = scratch();
    tarsier(['extract', '-', 'b', '-C', out], { input: tar(file('a', 'x'), hardlink('b', 'a')) });
    expect(treeOf(out)).toEqual({ b: 'x' });
  });

  test('exits with 1 when it skipped something, and with 0 for findings alone', () => {
    const run = (input: Buffer) =>
      tarsier(['extract', '-', '--unsafe', 'skip'], { input, cwd: scratch() }).status;
    expect([run(tar(file('../a'))), run(tar(file('aux'), file('aux')))]).toEqual([1, 0]);
  });

  test.each(['plain', 'it’s a "b" $c\'', 'new\nline'])(
    'prints a rollback line that works for %j',
    (name) => {
      needs(UNIX);
      const cwd = scratch();
      const { status, err } = tarsier(['extract', '-', '-C', name], {
        cwd,
        input: tar(file('a'), file('/b')),
      });
      expect([status, Object.keys(treeOf(cwd)).length]).toEqual([2, 2]);
      const script = `tarsier() { "${process.execPath}" "${CLI}" "$@"; }; ${err.trimEnd().split('\n').at(-1)}`;
      expect(spawnSync('bash', ['-c', script]).status).toBe(0);
      expect(treeOf(cwd)).toEqual({});
    },
  );

  test('Ctrl-C cancels it, even while it waits for input', async () => {
    const out = scratch();
    const child = startTarsier(['extract', '-', '-C', out]);
    child.stdin.write(
      Buffer.concat([file('a', 'x'), file('half', 'y'.repeat(9000)).subarray(0, 5000)]),
    );
    await vi.waitFor(() => fs.accessSync(join(out, 'half')), 30_000);
    child.kill('SIGINT');
    const [err, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect([status, err]).toEqual([2, expect.stringMatching(/cancelled[^]*tarsier rollback/)]);
    expect(treeOf(out)).toEqual({ a: 'x' });
  });
});

describe('create', () => {
  test('replaces a file only with --force', () => {
    needs(UNIX);
    const cwd = makeTree(scratch(), { a: '', 'a.tgz': 'old' });
    expect(tarsier(['create', 'a.tgz', 'a'], { cwd })).toMatchObject({
      status: 2,
      err: expect.stringContaining('--force'),
    });
    expect(tarsier(['create', 'a.tgz', 'a', '--force', '--level', '1'], { cwd }).status).toBe(0);
    expect(spawnSync('tar', ['-tzf', 'a.tgz'], { cwd }).stdout.toString()).toBe('a\n');
  });

  test('writes to standard output, and tells the findings without failing', () => {
    needs(UNIX);
    const base = makeTree(scratch(), { aux: '', 'b.o': '', c: '' });
    const { status, bytes, err } = tarsier([
      'create',
      '-',
      '.',
      '-C',
      base,
      '--exclude',
      '*.o',
      '--root',
      'r',
    ]);
    expect([status, err]).toEqual([
      0,
      expect.stringMatching(/^warning: r\/aux: .*\[windows-name\]\nnote: .* left out 1 item\.\n$/),
    ]);
    expect(spawnSync('tar', ['-t'], { input: bytes }).stdout.toString()).toBe('r/\nr/aux\nr/c\n');
  });
});

describe('as an ordinary user', () => {
  const READ_ONLY = [
    folder('.', { mode: 0o555 }),
    folder('p', { mode: 0o555 }),
    folder('p/d', { mode: 0 }),
    file('p/d/a', 'x', { mode: 0o400 }),
    symlink('p/s', 'd/a'),
  ];

  test('read-only folders are extracted', () => {
    const { work, tarsier } = unprivileged();
    expect(tarsier(['extract', '-'], tar(...READ_ONLY)).status).toBe(0);
    expect(treeOf(join(work, 'p'))).toEqual({ d: '/', 'd/a': 'x', s: '-> d/a' });
    expect([modeOf(join(work, 'p')), modeOf(join(work, 'p/d'))]).toEqual([0o555, 0o500]);
  });

  test('and rolled back', () => {
    const { work, tarsier } = unprivileged();
    expect(tarsier(['extract', '-', 'p', 'missing', '-C', 'out'], tar(...READ_ONLY)).status).toBe(
      2,
    );
    expect(modeOf(join(work, 'out/p'))).toBe(0o555);
    expect(tarsier(['rollback', 'out']).status).toBe(0);
    expect(fs.existsSync(join(work, 'out'))).toBe(false);
  });

  test('what cannot be written or read is named', () => {
    const { work, tarsier } = unprivileged();
    fs.mkdirSync(join(work, 'locked'), 0o555);
    fs.writeFileSync(join(work, 'private'), 'x', { mode: 0 });
    for (const [args, name] of [
      [['extract', '-', '-C', 'locked'], 'locked”'],
      [['extract', '-', '-C', 'locked/new'], 'locked/new”'],
      [['create', 'locked/a.tar', 'locked'], 'locked/a.tar”'],
      [['create', 'a.tar', 'private'], 'private”'],
      [['list', 'private'], 'private”'],
    ] as const) {
      expect(tarsier([...args], tar(file('a')))).toMatchObject({
        status: 2,
        err: expect.stringContaining(`${name}: permission denied`),
      });
    }
    expect(fs.readdirSync(work).sort()).toEqual(['locked', 'private']);
  });
});
