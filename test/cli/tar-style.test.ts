import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tarStyleHint } from '../../electron/cli/tar-style.js';
import { tarsier } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

test.each([
  ['xf a.tar', 'tarsier extract a.tar'],
  ['-xzvf a.tgz -C out d/f', 'tarsier extract a.tgz -C out d/f'],
  ['xCf out a.tar', 'tarsier extract a.tar -C out'],
  ['-z -x -f -', 'tarsier extract -'],
  ['--extract --file=a=b.tar', 'tarsier extract a=b.tar'],
  ['xOf a.tar d/f', 'tarsier cat a.tar d/f'],
  ['tvf $a.tar', "tarsier list -l '$a.tar'"],
  ['czf a.tgz d e', 'tarsier create a.tgz d e'],
  ['rf a.tar d e', 'tarsier edit a.tar --add d --add e'],
  ['df a.tar', 'tarsier diff a.tar .'],
  ['x a.tar', 'see “tarsier help extract”.'],
  ['xpf a.tar', 'see “tarsier help extract”.'],
  ['czf - d', 'see “tarsier help create”.'],
  ['cf a.tar --exclude=x d', 'see “tarsier help create”.'],
])('%s is answered with: %s', (line, ending) => {
  needs(UNIX);
  expect(tarStyleHint(line.split(' '))?.slice(-ending.length)).toBe(ending);
});

test.each(['a.tar', 'cta a.tar f', 'lsit -x a.tar', '--help', '-V', '--verison'])(
  '%s is not taken for tar’s',
  (line) => expect(tarStyleHint(line.split(' '))).toBeUndefined(),
);

test('the command gives the hint, unless a file has that name', () => {
  const cwd = scratch();
  expect(tarsier(['xf', 'a.tar'], { cwd })).toMatchObject({
    status: 2,
    out: '',
    err: expect.stringMatching(/^tarsier: .*try: tarsier "?extract.*\n$/),
  });
  fs.writeFileSync(join(cwd, 'xf'), '');
  expect(tarsier(['xf', 'a.tar'], { cwd }).err).toContain('no file or command “a.tar”');
});
