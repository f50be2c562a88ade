import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { CLI, tarsier } from '../support/command.js';
import { LINUX, needs } from '../support/needs.js';
import { makeTree, scratch } from '../support/scratch.js';

beforeEach(() => needs(LINUX, 'zip', '7zz'));

/** The zip's first file is not encrypted. */
function locked(command = '7zz a -mem=AES256 -phunter2 a.zip r/secret') {
  const work = makeTree(scratch(), { 'r/plain': 'open to all\n', 'r/secret': 'hidden text\n' });
  execSync(`zip -q a.zip r/plain && ${command}`, { cwd: work });
  return work;
}

test.each(['7zz a -mem=AES256 -phunter2 a.zip r/secret', 'zip -q -P hunter2 a.zip r/secret'])(
  'only content takes the password of %s',
  (command) => {
    const cwd = locked(command);
    const run = (TARSIER_PASSWORD: string, ...args: string[]) =>
      tarsier(args, { cwd, env: { ...process.env, TARSIER_PASSWORD } });
    expect(run('', 'list', 'a.zip')).toMatchObject({ status: 0, lines: ['r/plain', 'r/secret'] });
    expect(run('', 'extract', 'a.zip', '-C', 'out').err).toMatch(/password.*TARSIER_PASSWORD/);
    const wrong = run('hunter3', 'extract', 'a.zip', '-C', 'out');
    expect(wrong).toMatchObject({ status: 2, err: expect.stringMatching(/Wrong password/) });
    expect(wrong.err).not.toContain('hunter');
    expect(run('hunter2', 'cat', 'a.zip', 'r/secret').out).toBe('hidden text\n');
  },
);

test('nothing is written or found before the password is known', () => {
  const cwd = locked();
  expect(tarsier(['extract', 'a.zip', '-C', 'out'], { cwd }).status).toBe(2);
  expect(fs.existsSync(join(cwd, 'out'))).toBe(false);
  expect(tarsier(['grep', 'e', 'a.zip'], { cwd })).toMatchObject({ status: 2, out: '' });
});

test('a terminal is asked again after a wrong password, and never shows it', async () => {
  needs('script');
  const command = `'${process.execPath}' '${CLI}' cat a.zip r/secret`;
  const terminal = spawn('script', ['-qec', command, '/dev/null'], { cwd: locked() });
  const answers = ['hunter3\r', 'hunter2\r'];
  let screen = '';
  terminal.stdout.on('data', (text: Buffer) => {
    screen += text.toString();
    if (/(?:zip”|again): $/.test(screen)) terminal.stdin.write(answers.shift() ?? '\x03');
  });
  expect((await once(terminal, 'close'))[0]).toBe(0);
  expect(screen).toMatch(
    /Password for “a.zip”: .*Wrong password for “r\/secret”. Try again: .*hidden text/s,
  );
  expect(screen).not.toContain('hunter');
});

test('an encrypted link is unread, and not broken', () => {
  const cwd = locked('ln -s plain r/link && zip -qy -P hunter2 a.zip r/link');
  expect(tarsier(['check', 'a.zip'], { cwd }).out.match(/\[[\w-]+\]$/gm)).toEqual([
    '[unread-link]',
  ]);
});

test('a chosen file that is not encrypted is searched without the password', () => {
  const cwd = locked();
  for (const choice of [['r/plain'], ['--exclude', 'secret']]) {
    const { status, out } = tarsier(['grep', 'open', 'a.zip', ...choice], { cwd });
    expect([status, out]).toEqual([0, expect.stringContaining('open to all')]);
  }
});

test('a strict check does not pass content that it could not verify', () => {
  const cwd = locked();
  const check = (TARSIER_PASSWORD: string, ...flags: string[]) =>
    tarsier(['check', 'a.zip', ...flags], { cwd, env: { ...process.env, TARSIER_PASSWORD } })
      .status;
  expect([check(''), check('', '--strict'), check('hunter2', '--strict')]).toEqual([0, 1, 0]);
});
