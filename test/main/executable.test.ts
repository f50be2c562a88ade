import { expect, test } from 'vitest';
import { mayRun } from '../../electron/main/executable.js';

test.each([
  ['notes.txt', 0o644, 'text', false],
  ['Makefile', 0o644, 'all:', false],
  ['notes.txt', 0o744, 'text', true],
  ['setup.EXE', 0o644, 'text', true],
  ['photo.jpg.lnk. ', 0o644, 'text', true],
  ['start.desktop', 0o644, '[Des', true],
  ['script', 0o644, '#!/b', true],
  ['program', 0o644, '\x7fELF', true],
])('%j with mode %d, starting %j: %s', (name, mode, head, expected) => {
  expect(mayRun(name, { mode, head: Buffer.from(head) })).toBe(expected);
});

test('a folder runs only as an application bundle', () => {
  expect([mayRun('docs'), mayRun('Tool.app')]).toEqual([false, true]);
});
