import fs from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, test } from 'vitest';
import { archiveStem } from '../../../shared/archive-name.js';
import { LIMITS } from '../../../shared/limits.js';
import { tarsier } from '../../support/command.js';
import { archiveAt } from '../../support/indexing.js';
import { LINUX, needs } from '../../support/needs.js';
import { FILES, filesIn, noise, produce, whole } from '../../support/produced.js';
import { file, tar } from '../../support/raw-tar.js';
import { inPieces } from '../../support/reading.js';
import { modeOf, scratch, treeOf } from '../../support/scratch.js';

beforeEach(() => needs(LINUX, 'tar', 'makeself', 'brotli', 'pigz', 'xz', 'zstd', 'zip', 'openssl'));

const ANDROID = 'ANDROID BACKUP\n5\n1\nnone\n';
const makeself = (options = '') =>
  `mkdir s; mv d s; makeself -q ${options} s archive label touch "$PWD/ran"`;

function saved(name: string, ...pieces: (string | Buffer)[]) {
  const path = join(scratch(), name);
  fs.writeFileSync(path, Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  return path;
}

async function byIndex(path: string, name: string) {
  const archive = archiveAt(path);
  await archive.fill();
  const entry = archive.index.entryOf(archive.index.find(name));
  return (await archive.read(entry, 3, Infinity)).toString('latin1');
}

describe.each([
  `{ printf '${ANDROID.replaceAll('\n', '\\n')}'; tar -cf - d | pigz -z; } >archive`,
  `{ printf 'ANDROID BACKUP\\n1\\n0\\nnone\\n'; tar -cf - d; } >archive`,
  'tar -cf - d | brotli -q 5 >archive',
  makeself(),
  makeself('--xz'),
  makeself('--nocomp'),
  `mkdir -p t/d; mv d/c t/d; ${makeself()}; makeself -q --append t archive`,
  `zip -q data.zip d/c; rm d/c; ${makeself()}; cat data.zip >>archive`,
])('%s', (script) => {
  test('is read from a file, from a stream and by the index, and nothing is run', async () => {
    const folder = produce(script);
    const path = join(folder, 'archive');
    expect(await filesIn(path)).toEqual(whole());
    expect(await filesIn(inPieces(fs.readFileSync(path), [7, 9000]))).toEqual(whole());
    for (const name of ['d/b', 'd/c']) expect(await byIndex(path, name)).toBe(FILES[name].slice(3));
    expect(fs.existsSync(join(folder, 'ran'))).toBe(false);

    fs.truncateSync(path, 100_000);
    expect((await filesIn(path)).error).toMatch(/^truncated: .*cut off/);
  });
});

test('a backup converts to its very tar, from a pipe too, and is never saved over', () => {
  const bytes = tar(file('apps/x/_manifest', 'one'), file('apps/x/db', 'two'));
  const path = saved('a.ab', ANDROID, deflateSync(bytes));
  expect(tarsier(['convert', path, '-']).bytes.equals(bytes)).toBe(true);
  expect(tarsier(['convert', '-', '-'], { input: fs.readFileSync(path) }).bytes).toEqual(bytes);
  expect(tarsier(['edit', path, '--remove', 'apps/x/db']).err).toContain('Cannot save over');
});

test('a lone file that is converted is said to become a tar, unless the name says so', () => {
  const path = saved('a.log.gz', gzipSync('a line'));
  expect(tarsier(['convert', path, `${path}.xz`]).err).toContain('is a tar archive');
  expect(tarsier(['convert', path, `${path}.tar`]).err).toBe('');
});

test('a backup of nothing is empty', async () => {
  expect(await filesIn(saved('a.ab', ANDROID, deflateSync(tar())))).toEqual(whole({}));
});

test('an installer from before makeself 2.4.1 is read, and data after it is told of', async () => {
  const payload = gzipSync(tar(file('a', 'one')));
  const script = `#!/bin/sh\n# This script was generated using Makeself 2.1.5\nfilesizes="${payload.length}"\noffset=\`head -n 4 "$0" | wc -c\`\n`;
  expect(await filesIn(saved('a.run', script, payload, 'signature'))).toEqual({
    ...whole({ a: 'one' }),
    notices: [expect.stringMatching(/^note: .*other data follow/)],
  });
});

const SCRIPT = '#!/bin/sh\n# This script was generated using Makeself 2.4.5\n';
const SMALL = tar(file('a', noise(3000)));
const wrongSum = deflateSync(SMALL);
wrongSum[wrongSum.length - 1] ^= 1;

test.each([
  ['a.ab', [ANDROID], /^truncated: .*back up again/],
  ['a.ab', [ANDROID, wrongSum], /^bad-compression: The zlib data/],
  ['a.ab', [ANDROID, deflateSync(SMALL).subarray(0, -2)], /^truncated: The zlib data/],
  ['a.ab', ['ANDROID BACKUP\n1\n0\nnone\n'.repeat(2), SMALL], /^not-tar: .*another kind/],
  ['a.tar.br', [brotliCompressSync(SMALL).subarray(0, -1)], /^truncated: The brotli data/],
  ['a.tar.br', ['<!DOCTYPE html><title>404</title>'], /^not-tar: .*web page/],
  ['a.run', [SCRIPT], /^unsupported: .*where its archive lies/],
  ['a.run', [SCRIPT, 'filesizes="9"\nskip="99"\n'], /^truncated: .*inside its script/],
  [
    'a.run',
    [SCRIPT, 'filesizes="9"\nskip="9"\n', 'x'.repeat(LIMITS.installerScriptBytes)],
    /^limit: .*1,048,576 bytes/,
  ],
  [
    'a.run',
    [SCRIPT, `filesizes="${'1 '.repeat(5000)}"\nskip="4"\n`, 'x'.repeat(5000)],
    /^limit: At most/,
  ],
])('a faulty %s is refused with the cause: %#', async (name, pieces, error) => {
  expect((await filesIn(saved(name, ...pieces))).error).toMatch(error);
});

test('an encrypted installer says so', async () => {
  const folder = produce(makeself('--ssl-encrypt --ssl-passwd secret'));
  expect((await filesIn(join(folder, 'archive'))).error).toContain('encrypted with OpenSSL');
});

describe('a compressed file that holds no archive', () => {
  test.each([
    ['gzip b', 'b.gz', 'b'],
    ['xz b', 'b.xz', 'b'],
    ['zstd -q b; gzip b.zst', 'b.zst.gz', 'b'],
    ['brotli -q 5 b', 'b.br', 'b'],
    ['gzip <b >picture.svgz', 'picture.svgz', 'picture.svgz'],
    ['gzip <b | split -b 50000 - b.log.gz.', 'b.log.gz.ab', 'b.log'],
  ])('is one entry after %s', async (script, name, entry) => {
    const path = join(produce(`cd d; ${script}`), 'd', name);
    expect(await filesIn(path)).toEqual(whole({ [entry]: FILES['d/b'] }));
    expect(await byIndex(path, entry)).toBe(FILES['d/b'].slice(3));
  });

  test.each([
    ['nothing', ''],
    ['a disk image', `${'\0'.repeat(1024)}superblock`],
  ])('may hold %s', async (_what, content) => {
    expect(await filesIn(saved('a.img.gz', gzipSync(content)))).toEqual(
      whole({ 'a.img': content }),
    );
  });

  test('is decompressed with the time of the file, and no more readable than it', () => {
    const cwd = produce('chmod 600 d/c; touch -d @1500000000 d/c; gzip d/c');
    expect(tarsier(['extract', 'd/c.gz', '-C', 'out'], { cwd })).toMatchObject({ status: 0 });
    expect(treeOf(join(cwd, 'out'))).toEqual({ c: FILES['d/c'] });
    expect(fs.statSync(join(cwd, 'out/c')).mtimeMs).toBe(1_500_000_000_000);
    expect(modeOf(join(cwd, 'out/c'))).toBe(0o600);
  });

  test('is an error when cut off, and salvage keeps its start as a partial file', async () => {
    const cwd = produce('gzip <d/b | head -c 60000 >b.gz');
    expect((await filesIn(join(cwd, 'b.gz'))).error).toMatch(/^truncated/);
    const { status, err } = tarsier(['extract', 'b.gz', '--salvage', '-C', 'out'], { cwd });
    expect(status).toBe(1);
    expect(err).toContain('cannot be known');
    const { 'b.partial': start, ...others } = treeOf(join(cwd, 'out'));
    expect(others).toEqual({});
    expect(start).toBe(FILES['d/b'].slice(0, Math.max(70_000, start.length)));
  });

  test.each(['a.tar.gz', 'a.TGZ', 'a.tar.gz.001'])('is refused under the name %s', async (name) => {
    expect((await filesIn(saved(name, gzipSync('just words\n')))).error).toMatch(
      /^not-tar: .*single file compressed with gzip/,
    );
  });

  test('is searched inside an archive, though brotli has no magic number', () => {
    const path = saved('a.tar', tar(file('log.br', brotliCompressSync('ERROR '.repeat(50)))));
    expect(tarsier(['grep', '-l', '--nested', 'R E', path]).out).toBe('log.br\n');
  });
});

test.each([
  ['x.apk', 'x'],
  ['x.gem', 'x'],
  ['x.tar.md5', 'x'],
  ['x.tar.gz.aa', 'x'],
  ['x.tgz.001', 'x'],
  ['x.tar.part01', 'x'],
  ['rake-13.0.6.gem', 'rake-13.0.6'],
  ['example.com.tar.gz', 'example.com'],
  ['linux-6.1', 'linux-6.1'],
  ['.hidden', '.hidden'],
])('%s is extracted into %s', (name, stem) => {
  expect(archiveStem(name)).toBe(stem);
});
