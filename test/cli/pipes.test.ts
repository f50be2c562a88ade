import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/command.js';
import { file, tar } from '../support/raw-tar.js';
import { scratch, treeOf } from '../support/scratch.js';

/** Runs the command on `input`, with nobody reading one of its outputs. */
async function unread(output: 'stdout' | 'stderr', args: string[], input: Buffer) {
  const child = spawn(process.execPath, [CLI, ...args]);
  child[output].destroy();
  child.stdin.end(input);
  await once(child, 'exit');
  return child.exitCode;
}

test('a closed pipe does not turn a finding or a difference into success', async () => {
  const notes = Array.from({ length: 1000 }, (_, at) => file(`p/._${at}`));
  const input = tar(...notes, file('../up'));
  expect(await unread('stdout', ['check', '-'], input)).toBe(1);
  expect(await unread('stdout', ['check', '-'], tar(...notes))).toBe(0);
  expect(await unread('stdout', ['diff', '-', scratch()], input)).toBe(1);
});

test.each(['--help', 'edit --help', '--version'])('%s need not be read', async (words) => {
  expect(await unread('stdout', words.split(' '), Buffer.alloc(0))).toBe(0);
});

test('an extraction goes on when nobody reads its notices', async () => {
  const out = scratch();
  const input = tar(file('a', '1'), file('a', '2'), file('big', 'x'.repeat(1e6)), file('z'));
  expect(await unread('stderr', ['extract', '-', '-C', out], input)).toBe(0);
  expect(Object.keys(treeOf(out))).toEqual(['a', 'big', 'z']);
});

test('a kill leaves no copy of standard input', async () => {
  const temporary = join(scratch(), 'tmp');
  fs.mkdirSync(temporary);
  const child = spawn(process.execPath, [CLI, 'grep', 'x', '-'], {
    env: { ...process.env, TMPDIR: temporary },
  });
  // More than a pipe holds, so the copy has begun once this is written.
  await new Promise((resolve) => child.stdin.write(file('a', 'x'.repeat(4e6)), resolve));
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(fs.readdirSync(temporary)).toEqual([]);
});
