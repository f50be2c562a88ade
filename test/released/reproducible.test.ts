import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { tarsier } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { makeTree, scratch } from '../support/scratch.js';
import { SITE } from './samples.js';

function created(output: string, flags: string[] = [], SOURCE_DATE_EPOCH?: string) {
  needs(UNIX);
  const cwd = makeTree(scratch(), {
    ...SITE,
    [`site/${'deep/'.repeat(25)}numbers`]: Array.from({ length: 5000 }, (_, n) => n * n).join(),
    'site/Zebra': '',
    'site/docs-old': 'It sorts between a folder and what that holds.',
  });
  fs.chmodSync(join(cwd, 'site/run.sh'), 0o700);
  fs.linkSync(join(cwd, 'site/index.html'), join(cwd, 'site/second.html'));
  const env = { ...process.env, SOURCE_DATE_EPOCH };
  const args = ['create', output, 'site', '--reproducible', ...flags];
  expect(tarsier(args, { cwd, env }).status).toBe(0);
  return fs.readFileSync(join(cwd, output));
}

const sha256 = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

/** Each hash is of the file that the release made. */
const HASHES = {
  'a.tar': 'f460f04d34a94ab0d88efc025f468011259f4dc3df06b97964f1362515d46513',
  'a.tar --format gnu': '49ff30c826287b8cb9a5c3c641f776296e524186d1ba5f9cbe977ed255dc2d86',
  'a.tar --format ustar --exclude docs':
    'c3a572d29ebdd9d5461261262787c63583bc15e6ae03fdc1d155bcd74b77d824',
  'a.tar --root top --gitignore':
    '8e560a7d6161d5fe4dc5396901d87e689f1c0f950be00eb177f743d997f1378d',
  'a.tar.xz': 'd5aeae164aed1b6a01d7ccc86dd527a4e0d7ead9b318fce83a1ffe7615ad9224',
  'a.tar.bz2': '130a4c0c1ce59fe548eb3f6428e02062b009b289cb85fb640a8a8a865d7c3324',
  'a.tar.zst': 'd192d23ce1279a51653aa3a462ccae8cea4236657f251e352ef48a32afdc7793',
};

test.for(Object.entries(HASHES))('a reproducible %s has the released bytes', ([line, hash]) => {
  const [output, ...flags] = line.split(' ');
  expect(sha256(created(output!, flags))).toBe(hash);
});

test('so has one with SOURCE_DATE_EPOCH', () => {
  expect(sha256(created('a.tar', [], '1700000000'))).toBe(
    '1a6a79ee897d93c656061b9b5a8a3d0f0b1a3175f00bf7086bfd6da49e826426',
  );
});

// The compressed data comes from Node's zlib, which varies with the version and the processor.
test('a reproducible .tar.gz has the released header and content', () => {
  const bytes = created('a.tar.gz');
  expect(bytes.toString('hex', 0, 10)).toBe('1f8b0800000000000003');
  expect(sha256(gunzipSync(bytes))).toBe(HASHES['a.tar']);
});
