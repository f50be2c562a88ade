import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commandArguments, parseLaunch } from '../../electron/main/arguments.js';

test.each([
  [['--no-sandbox', 'a.tar', '/b.tar'], 'open', ['/here/a.tar', '/b.tar']],
  [['--flag', '--', '-dash.tar'], 'open', ['/here/-dash.tar']],
  [[pathToFileURL('/with space.tar').href, ''], 'open', ['/with space.tar']],
  [['-psn_0_1234'], 'open', []],
  [['--extract-here', 'a.tar', 'b.tar'], 'extract-here', ['/here/a.tar', '/here/b.tar']],
  [['notes', '--create'], 'create', ['/here/notes']],
  [['--', '--create'], 'open', ['/here/--create']],
])('%j asks to %s %j', (args, action, paths) => {
  expect(parseLaunch(['tarsier', ...args], resolve('/here'))).toEqual({
    action,
    paths: paths.map((path) => resolve(path)),
  });
});

test.each([
  [
    ['--run-command', '--', 'list', '--', '-a.tar'],
    ['list', '--', '-a.tar'],
  ],
  [['--run-command', '--'], []],
  [['--', '--run-command'], undefined],
  [['list', 'a.tar'], undefined],
])('%j gives the command %j', (args, expected) => {
  expect(commandArguments(['tarsier', ...args])).toEqual(expected);
});
