import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { startTarsier, tarsier } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { file, folder, tar } from '../support/raw-tar.js';
import { makeTree, scratch, treeOf } from '../support/scratch.js';

/** A folder with these archives in it, and the command as run there. */
function withArchives(archives: Record<string, Buffer>) {
  const cwd = scratch();
  for (const [name, bytes] of Object.entries(archives)) fs.writeFileSync(join(cwd, name), bytes);
  return { cwd, run: (args: string[], input?: Buffer) => tarsier(args, { cwd, input }) };
}

describe('grep', () => {
  const archive = gzipSync(tar(file('a\n', 'one\n\tKey \x1b[2J\nkey.\n'), file('bin', '\0\0key')));

  test.each([
    [['key'], 0, ['a\\n:3:key.', 'Binary file bin matches']],
    [['-i', 'key '], 0, ['a\\n:2:\tKey \\x1b[2J']],
    [['-il', 'KEY'], 0, ['a\\n', 'bin']],
    [['-F', 'k.y'], 1, []],
    [['('], 2, []],
  ])('%j', (args, status, lines) => {
    expect(tarsier(['grep', ...args, '-'], { input: archive })).toMatchObject({ status, lines });
  });

  test('a pattern that never finishes ends with Ctrl-C', async () => {
    const { cwd } = withArchives({
      'a.tar': tar(file('a', 'aaaa\n'.repeat(20_000)), file('b', `${'a'.repeat(64)}!`)),
    });
    const child = startTarsier(['grep', '^(a+)+$', join(cwd, 'a.tar')]);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  });
});

describe('diff', () => {
  const lines = (changed: string) => `${'same\n'.repeat(9)}${changed}\n${'rest\n'.repeat(9)}end`;
  const archives = {
    '1.tar': tar(
      file('p-1/gone'),
      file('p-1/mode'),
      file('p-1/new file', ''),
      file('p-1/text', lines('old')),
    ),
    '2.tgz': gzipSync(
      tar(
        folder('p-2/d'),
        file('p-2/mode', '', { mode: 0o600 }),
        file('p-2/new file', 'x\n'),
        file('p-2/text', `${lines('new')}\n`),
      ),
    ),
    'page.tar': Buffer.from('<!doctype html><html></html>'),
  };

  test('prints JSON, and tells by its status whether anything differs', () => {
    const { run } = withArchives(archives);
    const { status, lines } = run(['diff', '1.tar', '2.tgz', '--json']);
    expect([status, ...lines.map((line) => JSON.parse(line))]).toEqual([
      1,
      { change: 'added', path: 'd', fields: [] },
      { change: 'removed', path: 'gone', fields: [] },
      { change: 'changed', path: 'mode', fields: ['mode'] },
      { change: 'changed', path: 'new file', fields: ['content'] },
      { change: 'changed', path: 'text', fields: ['content'] },
    ]);
    expect(run(['diff', '-', '1.tar'], archives['1.tar'])).toMatchObject({ status: 0, out: '' });
    expect(run(['diff', '1.tar', 'page.tar'])).toMatchObject({
      status: 2,
      err: expect.stringMatching(/^tarsier: “page.tar”: [^\n]*\n$/),
    });
  });

  test('prints the hunks that diff -u prints', () => {
    needs(UNIX);
    const { cwd, run } = withArchives(archives);
    const script = 'tar xf 1.tar && tar xf 2.tgz && diff -ru p-1 p-2; true';
    const hunksIn = (text: string) =>
      text.split('\n').filter((line) => /^(?!---|\+\+\+)[-+ @\\]/.test(line));
    const { out } = run(['diff', '1.tar', '-'], archives['2.tgz']);
    expect(out).toContain('changed  mode  (only metadata: permissions)\n');
    expect(hunksIn(out)).toEqual(
      hunksIn(execFileSync('sh', ['-c', script], { cwd, encoding: 'utf8' })),
    );
    expect(run(['diff', '1.tar', 'p-1'])).toMatchObject({ status: 0, out: '' });
  });
});

describe('edit', () => {
  test('takes names as list spells them', () => {
    const { run } = withArchives({ 'a.tar': tar(file('caf\xe9'), file('a\nb')) });
    run(['edit', 'a.tar', '--remove', 'a\\nb', '--rename', 'caf\\xe9=d/']);
    expect(run(['list', 'a.tar', '--encoding', 'latin1']).out).toBe('d/café\n');
  });

  test('makes the changes in the order given', () => {
    needs(UNIX);
    const { cwd, run } = withArchives({
      'a.tgz': gzipSync(tar(file('a=b', 'A'), file('d/x', 'X'), file('old', 'O'))),
    });
    makeTree(cwd, { 'base/old': 'N', out: '/' });
    const changes = [
      '--rename',
      'old=kept',
      '--add',
      'old',
      '--rename',
      'a\\=b=d/',
      '--remove',
      'd/x',
      '--rename',
      'd/=e/',
    ];
    expect(run(['edit', 'a.tgz', '-C', 'base', ...changes])).toMatchObject({
      status: 0,
      out: '',
      err: '',
    });
    execFileSync('tar', ['xzf', 'a.tgz', '-C', 'out'], { cwd });
    expect(treeOf(join(cwd, 'out'))).toEqual({ e: '/', 'e/a=b': 'A', kept: 'O', old: 'N' });
  });

  test.each([
    [[], 'nothing to change'],
    [['--rename', 'a'], 'takes OLD=NEW'],
    [['--rename', 'a=/etc/a'], 'must not begin with a slash'],
    [['--remove', 'b'], 'not in the archive'],
  ])('refuses %j', (args, message) => {
    const { run } = withArchives({ 'a.tar': tar(file('a')) });
    expect(run(['edit', 'a.tar', ...args])).toMatchObject({
      status: 2,
      err: expect.stringContaining(message),
    });
  });

  test('a kill at any moment leaves the old archive or the new one', async () => {
    const large = file('large', randomBytes(6_000_000));
    const [before, after] = [tar(file('gone'), large), tar(large)];
    const packed = gzipSync(before, { level: 1 });
    // The first event is the temporary file's appearing, and the last is its renaming.
    for (const events of [1, 2, 4, Infinity]) {
      const { cwd } = withArchives({ 'a.tgz': packed });
      const child = startTarsier(['edit', join(cwd, 'a.tgz'), '--remove', 'gone']);
      let seen = 0;
      const watcher = fs.watch(cwd, (_, name) => {
        if (++seen === events || name === 'a.tgz') child.kill('SIGKILL');
      });
      await once(child, 'exit');
      watcher.close();
      const left = gunzipSync(fs.readFileSync(join(cwd, 'a.tgz')));
      expect(left.equals(after) || (events < Infinity && left.equals(before))).toBe(true);
    }
  });
});

describe('convert', () => {
  const archive = tar(file('q/aux.c', 'A'));

  test('follows the name, reads and writes pipes, and asks for --force', () => {
    const { run } = withArchives({});
    expect(run(['convert', '-', 'b.tar.xz'], archive)).toMatchObject({ status: 0, err: '' });
    expect(run(['convert', 'b.tar.xz', '-']).bytes).toEqual(archive);
    expect(run(['convert', '-', 'b.tar.xz'], archive)).toMatchObject({
      status: 2,
      err: expect.stringContaining('--force'),
    });
  });

  test('lists what a portable copy changes, and the copy passes the checks', () => {
    const { run } = withArchives({});
    expect(run(['convert', '-', 'b.tgz', '--portable'], archive)).toMatchObject({
      status: 1,
      err: expect.stringMatching(/^renamed: q\/aux.c: It becomes “aux_.c”/),
    });
    expect(run(['check', 'b.tgz', '--strict']).status).toBe(0);
    expect(run(['convert', 'b.tgz', 'c.tgz', '--portable'])).toMatchObject({ status: 0, err: '' });
  });
});
