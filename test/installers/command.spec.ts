import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { useSubcommands } from '../packaging/support/subcommands.js';
import { tarsier as onNode } from '../support/command.js';
import { COMMAND, expect, output, packageFile, test } from './support/system.js';

test('every subcommand runs with no display and no Node', ({ user }) => {
  const bin = join(user.home, 'bin');
  fs.mkdirSync(bin);
  for (const name of ['dirname', 'readlink']) fs.symlinkSync(`/usr/bin/${name}`, join(bin, name));
  useSubcommands(COMMAND, { ...user.options, env: { ...user.options.env, PATH: bin } });
  expect(fs.existsSync(join(user.home, '.config')), 'a profile of Chromium’s').toBe(false);
});

test('it answers as the command on Node does, also to Chromium’s and Node’s switches', ({
  user,
}) => {
  const lines = ['--version', '--help', 'list --help', 'list', 'lst', '', 'list -- -a.tar'];
  for (const line of [...lines, '--no-sandbox', '--inspect=0', 'list --type=renderer']) {
    const args = line.split(' ').filter(Boolean);
    const { status, out, err } = onNode(args, { env: user.options.env });
    expect(user.run(COMMAND, args), line).toMatchObject({ status, out, err });
  }
});

test('root can use it, and no variable makes a Node of it', ({ user }) => {
  const env = { ...user.options.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '--require=/absent' };
  expect(spawnSync(COMMAND, ['--version'], { env, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: `${manifest.version}\n`,
    stderr: '',
  });
});

test('bytes pass through pipes unchanged, in every compression', ({ user }) => {
  // So much noise makes each format start its helper threads.
  for (const [extension, megabytes] of Object.entries({ gz: 9, xz: 1, zst: 9, bz2: 3 })) {
    const noise = randomBytes(megabytes * 2 ** 20);
    fs.writeFileSync(join(user.home, 'noise'), noise);
    const plain = user.run(COMMAND, ['create', '-', 'noise']).bytes;
    const name = `noise.tar.${extension}`;
    expect(user.run(COMMAND, ['convert', '-', name], plain)).toMatchObject({ status: 0, err: '' });
    expect(user.run('tar', ['-xOf', name]).bytes.equals(noise), name).toBe(true);
    const packed = fs.readFileSync(join(user.home, name));
    expect(user.run(COMMAND, ['cat', '-', 'noise'], packed).bytes.equals(noise), name).toBe(true);
  }
  const cutShort = `set -o pipefail; tarsier cat noise.tar.gz noise | head -c 5 | wc -c`;
  expect(user.run('bash', ['-c', cutShort])).toMatchObject({ status: 0, out: '5\n', err: '' });
  expect(user.run('sh', ['-c', 'tarsier list noise.tar.gz >/dev/full'])).toMatchObject({
    status: 2,
    err: expect.stringMatching(/^tarsier: .*full.*\n$/),
  });
});

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  test(`${signal} cancels a job, which tidies up`, async ({ user }) => {
    output('truncate', '--size=1T', join(user.home, 'endless'));
    const command = spawn(COMMAND, ['create', 'out.tar.gz', 'endless'], user.options);
    const said = command.stderr.setEncoding('utf8').toArray();
    try {
      await expect.poll(() => fs.readdirSync(user.home)).toHaveLength(2);
    } finally {
      command.kill(signal);
    }
    expect(await once(command, 'exit')).toEqual([2, null]);
    expect(await said).toEqual(['tarsier: The job was cancelled.\n']);
    expect(fs.readdirSync(user.home)).toEqual(['endless']);
  });
}

test('the tarball’s command runs where it is unpacked, also through a link', ({ user }) => {
  const folder = join(user.home, 'my programs');
  fs.mkdirSync(folder);
  output('tar', '-xf', packageFile('.tar.gz'), '-C', folder);
  const top = join(folder, `tarsier-${manifest.version}`);
  fs.symlinkSync(join(top, 'bin/tarsier'), join(user.home, 'link'));
  expect(user.run('./link', ['--version'])).toMatchObject({
    out: `${manifest.version}\n`,
    err: '',
  });
  // It was this copy that ran, and not the installed one.
  fs.rmSync(join(top, 'lib'), { recursive: true });
  expect(user.run('./link', ['--version']).status).toBe(127);
});
