import { expect, test } from 'vitest';
import { archiveArguments } from '../../electron/main/arguments.js';

test.each([
  [
    ['--no-sandbox', 'a.tar', '/b.tar'],
    ['/here/a.tar', '/b.tar'],
  ],
  [['--flag', '--', '-dash.tar'], ['/here/-dash.tar']],
  [['file:///with%20space.tar', ''], ['/with space.tar']],
  [['-psn_0_1234'], []],
])('%j names %j', (args, archives) => {
  expect(archiveArguments(['tarsier', ...args], '/here')).toEqual(archives);
});
