import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { CLI, tarsier } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { file, folder, GNU, symlink, tar, TIME, utf8 } from '../support/raw-tar.js';
import { scratch } from '../support/scratch.js';

const SAMPLE = tar(folder('p'), file('p/a', 'text', { uname: 'me' }), symlink('p/s', 'a'));
const on = (input: Buffer, command: string, ...flags: string[]) =>
  tarsier([command, '-', ...flags], { input, env: { ...process.env, TZ: 'UTC' } });

describe('list', () => {
  test('prints names, or the columns of tar', () => {
    expect(on(gzipSync(SAMPLE), 'list')).toMatchObject({
      status: 0,
      lines: ['p/', 'p/a', 'p/s'],
      err: '',
    });
    expect(on(SAMPLE, 'list', '-l').lines.slice(1)).toEqual([
      '-rw-r--r-- me/0                4 2020-09-13 12:26 p/a',
      'lrw-r--r-- 0/0                 0 2020-09-13 12:26 p/s -> a',
    ]);
  });

  test('prints JSON with hashes', () => {
    const [, text, link] = on(SAMPLE, 'list', '--json', '--sha256').lines.map((line) =>
      JSON.parse(line),
    );
    const sha256 = createHash('sha256').update('text').digest('hex');
    expect(text).toMatchObject({
      path: 'p/a',
      type: 'file',
      size: 4,
      mode: 0o644,
      uid: 0,
      gid: 0,
      uname: 'me',
      gname: '',
      mtime: TIME,
      sha256,
    });
    expect(link).toMatchObject({ type: 'symlink', linkTarget: 'a' });
  });

  test('converts names', () => {
    expect(on(tar(file('\xcd\xc9\xd2')), 'list', '--encoding', 'KOI8-R').lines).toEqual(['мир']);
  });

  test('gives the good entries, then one sentence; salvage goes on', () => {
    const damaged = tar(file('a'), Buffer.alloc(512, 1), file('b'));
    expect(on(damaged, 'list')).toMatchObject({
      status: 2,
      lines: ['a'],
      err: 'tarsier: standard input: The archive is damaged: the header at byte 512 has a wrong checksum; add --salvage to list what can still be read.\n',
    });
    expect(on(damaged, 'list', '--salvage')).toMatchObject({
      status: 1,
      lines: ['a', 'b'],
      err: expect.stringContaining('Bytes 512 to 1,024'),
    });
  });

  test('ends quietly when the pipe is closed', () => {
    needs(UNIX);
    const input = Buffer.concat(
      Array.from({ length: 20_000 }, (_, at) => file(`${at}`.padEnd(90, 'x'))),
    );
    const script = 'set -o pipefail; cat > in.tar; "$@" list in.tar | head -1';
    const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', process.execPath, CLI], {
      input,
      cwd: scratch(),
    });
    expect([status, stderr.toString()]).toEqual([0, '']);
  });
});

describe('check', () => {
  const NOTE = tar(file('a', '', { magic: GNU }));

  test.each([
    [SAMPLE, [], 0],
    [SAMPLE, ['--root', 'q'], 1],
    [NOTE, [], 0],
    [NOTE, ['--strict'], 1],
    [tar(file('/a')), [], 1],
    [SAMPLE.subarray(0, 700), [], 2],
  ])('exit status: %#', (input, flags, status) => {
    expect(on(input, 'check', ...flags).status).toBe(status);
  });

  test('ends with the three verdicts, unless it could not read to the end', () => {
    expect(on(SAMPLE, 'check').lines).toEqual([
      'Safe to extract',
      'One top-level folder',
      'Portable',
    ]);
    expect(on(SAMPLE.subarray(0, 700), 'check').out).toBe('');
  });

  test('prints JSON, judged for a platform', () => {
    expect(
      on(tar(file('C:x')), 'check', '--json', '--platform', 'windows').lines.map((line) =>
        JSON.parse(line),
      ),
    ).toMatchObject([
      {
        check: 'security',
        code: 'absolute-path',
        severity: 'error',
        path: 'C:x',
        message: expect.any(String),
      },
      { check: 'portability', code: 'windows-name', severity: 'warning' },
    ]);
  });
});

test.each([
  ['list'],
  ['list', '-l'],
  ['list', '--json'],
  ['check'],
  ['check', '--json'],
  ['extract'],
  ['extract', '--unsafe', 'skip'],
])('no name reaches the terminal raw: %s %s', (command, ...flags) => {
  const name = utf8('/\x1b[2J\r\x9b\u202e');
  const input = tar(file(name, '', { uname: name }), symlink('s', name));
  const { out, err } = tarsier([command, '-', ...flags], { input, cwd: scratch() });
  expect(out + err).toContain('[2J');
  expect(out + err).not.toMatch(/[\x1b\r\x9b\u202e]/);
});

test.each([
  [['list', 'missing.tar'], 'Cannot read “missing.tar”: there is no such file or folder.'],
  [['list', '.'], '“.”: This is a folder, not a tar archive.'],
  [['list', '/dev/null'], '“/dev/null”: This is an empty file, not a tar archive.'],
  [['list'], "missing required argument 'archive'"],
  [['extract', 'a.tar', '--unsafe', 'yes'], 'Allowed choices are stop, skip, contain.'],
  [['lsit', 'a.tar'], 'There is no file or command “lsit”'],
])('bad input gets one sentence: %j', (args, sentence) => {
  const { status, out, err } = tarsier(args, { cwd: scratch() });
  expect({ status, out }).toEqual({ status: 2, out: '' });
  expect(err).toMatch(/^tarsier: .*\n$/);
  expect(err).toContain(sentence);
});
