// Tests archives that are a little wrong, files that only seem whole, and what a refusal says.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, test } from 'vitest';
import { check } from '../../../electron/library/checks.js';
import { extract, read } from '../../../electron/library/index.js';
import { tarsier } from '../../support/command.js';
import { onDisk } from '../../support/indexing.js';
import { LINUX, needs } from '../../support/needs.js';
import { FILES, filesIn, noise, produce, whole } from '../../support/produced.js';
import { entry, file, folder, GNU, hardlink, symlink, tar } from '../../support/raw-tar.js';
import { readAll } from '../../support/reading.js';
import { scratch, treeOf } from '../../support/scratch.js';

const codesOf = async (archive: Buffer | string) =>
  (await check(read(archive))).map(({ code }) => code).filter((code) => code !== 'old-format');

function portableCopy(archive: Buffer) {
  const copy = join(scratch(), 'copy.tar');
  tarsier(['convert', onDisk(archive), copy, '--portable']);
  return copy;
}

test.each([
  ['no padding', file('r/a', 'one').subarray(0, 515), 'no padding'],
  [
    'a pax record without “=”',
    tar(entry({ name: 'x', type: 'x' }, '16 TWRP.no.sign\n'), file('r/a', 'one')),
    'no “=”',
  ],
  [
    'Solaris metadata',
    tar(
      entry({ name: 'r/a', type: 'A' }, '01000003\0user::rw-\0'),
      file('r/a', 'one'),
      entry({ name: '/dev/null/a.hdr', type: 'E' }, 'attribute header'),
      entry({ name: '/dev/null/a', type: 'E' }, 'attribute'),
    ),
    'Solaris',
  ],
])('an archive with %s is read, with a note', async (_what, bytes, note) => {
  for (const archive of [bytes, gzipSync(bytes)]) {
    expect(await filesIn(archive)).toEqual({
      ...whole({ 'r/a': 'one' }),
      notices: [expect.stringMatching(`^note: .*${note}`)],
    });
  }
  expect(await codesOf(bytes)).toEqual(['irregular-archive']);
  const out = join(scratch(), 'out');
  await extract(onDisk(bytes), out);
  expect(treeOf(out)).toEqual({ r: '/', 'r/a': 'one' });
});

test.each([
  ['ambiguous-header', [file('a', '', { magic: GNU, prefix: 'some/folder' })]],
  ['broken-link', [file('r/a'), hardlink('r/h', 'r/absent')]],
  ['broken-link', [symlink('r/l', '')]],
  ['folder-mode', [folder('r', { mode: 0o644 })]],
  ['file-as-folder', [file('r/a'), file('r/a/b')]],
  ['file-as-folder', [file('r/a/b'), file('r/a')]],
])('the report finds %s: %#', async (code, parts) => {
  expect(await codesOf(tar(...parts))).toEqual([code]);
});

test('the portable copy makes folders of backslashes, and opens a closed folder', async () => {
  const backslashes = tar(file('app\\bin\\run.txt', 'one'), file('app\\readme', 'two'));
  expect(await codesOf(backslashes)).toContain('backslash-paths');
  expect(await filesIn(portableCopy(backslashes))).toEqual(
    whole({ 'app/bin/run.txt': 'one', 'app/readme': 'two' }),
  );
  expect(await codesOf(tar(file('system-systemd\\x2dcrypt.slice')))).toEqual(['windows-name']);

  const { entries } = await readAll(portableCopy(tar(folder('r', { mode: 0o644 }), file('r/a'))));
  expect(entries[0]).toMatchObject({ path: 'r', mode: 0o755 });
});

describe('a stopped download', () => {
  const bytes = tar(...[1, 2, 3].map((seed) => file(`r/${seed}`, noise(50_000, seed))));

  test('with zeros from the middle of a file on is warned of by every verb', async () => {
    const path = onDisk(Buffer.from(bytes).fill(0, 70_000));
    expect(await codesOf(path)).toEqual(['incomplete-archive']);
    for (const args of [['list'], ['extract', '-C', join(scratch(), 'out')], ['convert', '-']]) {
      const { status, err } = tarsier([args[0], path, ...args.slice(1)]);
      expect({ args, status }).toEqual({ args, status: 1 });
      expect(err).toContain('download that stopped');
    }
  });

  test('is noticed in a stream, wherever its chunks end', async () => {
    const stopped = Buffer.from(bytes).fill(0, 70_000);
    for (const cut of [50_500, 101_180, 101_199, 101_200, 101_376]) {
      const chunks = (data: Buffer) => Readable.from([data.subarray(0, cut), data.subarray(cut)]);
      const padded = Buffer.from(bytes).fill(0, 101_376);
      expect(await check(read(chunks(stopped)))).toMatchObject([{ code: 'incomplete-archive' }]);
      expect(await check(read(chunks(padded)))).toEqual([]);
    }
  });

  test.each([21, 80, 333, 500, 4097, 10_000])('is not seen in `tar -b %i`', async (factor) => {
    needs(LINUX);
    const work = scratch();
    fs.mkdirSync(join(work, 'r'));
    fs.writeFileSync(join(work, 'r/log.gz'), gzipSync('This ends in a few zeros.'));
    fs.writeFileSync(join(work, 'r/zeros'), Buffer.alloc(5000));
    const pack = (...args: string[]) =>
      execFileSync('tar', ['-b', `${factor}`, '-c', ...args], { cwd: work });
    pack('-f', 'a.tar', 'r/zeros', 'r/log.gz');
    pack('-zf', 'a.tgz', 'r/log.gz', 'r/zeros');
    for (const name of ['a.tar', 'a.tgz']) {
      expect(await codesOf(join(work, name))).toEqual([]);
      expect((await filesIn(join(work, name))).notices).toEqual([]);
    }
  });

  test.each([
    ['a.tar.gz', 10_240],
    ['a.tar.gz', 1_000_001],
    ['a.tar', 1024 * 1024],
  ])('of only zeros, named %s, is no empty archive', async (name, size) => {
    const path = join(scratch(), name);
    fs.writeFileSync(path, Buffer.alloc(size));
    expect(await codesOf(path)).toEqual(['incomplete-archive']);
  });

  test('that is cut off does not pretend to know how much is missing', async () => {
    const notices: unknown[] = [];
    const cut = gzipSync(bytes).subarray(0, 70_000);
    await check(read(cut, { salvage: true, onNotice: (notice) => notices.push(notice) }));
    expect(notices).toMatchObject([
      {
        kind: 'lost',
        amountUnknown: 'cut-off',
        message: expect.stringContaining('cannot be known'),
      },
    ]);
  });
});

describe('with real programs', () => {
  beforeEach(() => needs(LINUX, 'tar', 'bsdtar', 'openssl', 'gpg', 'age', 'iconv', 'script'));

  test.each([
    'tar -cf a -T /dev/null',
    'tar -czf a -T /dev/null',
    'tar -b 128 -cf a d',
    'tar -b 2048 -cf a d',
    'bsdtar -czf - d | cat >a',
  ])('the padding of “%s” is not warned of', async (script) => {
    const path = join(produce(script), 'a');
    expect((await filesIn(path)).notices).toEqual([]);
    expect(await codesOf(path)).toEqual([]);
  });

  const gpg = 'gpg --homedir . --batch --no-autostart --passphrase p';
  const age = 'age -r "$(age-keygen | age-keygen -y)"';
  test.each([
    ['openssl enc -aes-256-cbc -pbkdf2 -pass pass:p', /encrypted with OpenSSL.*openssl enc -d/],
    ['openssl enc -aes-256-cbc -pbkdf2 -pass pass:p -a', /encrypted with OpenSSL/],
    [`${gpg} --s2k-count 65536 -c`, /encrypted with GPG.*gpg --decrypt/],
    [`${gpg} --s2k-count 65536 -ca`, /encrypted with GPG/],
    [age, /encrypted with age.*age --decrypt/],
    [`${age} -a`, /encrypted with age/],
    [`{ printf 'ANDROID BACKUP\\n5\\n1\\nAES-256\\n'; cat; }`, /encrypted Android backup/],
    [`{ printf 'SecureTar\\002'; cat; }`, /encrypted Home Assistant backup/],
    [
      `{ printf '\\377\\376'; iconv -f CP437 -t UTF-16LE; }`,
      /UTF-16.*PowerShell.*make the archive again/,
    ],
    [`{ cat >in; script -qc 'cat in' /dev/null </dev/null; }`, /CR LF.*copy it again/],
    [`{ echo Welcome!; cat; }`, /after 9 bytes of text.*tail -c \+10/],
    [`{ printf 'Password: '; cat; }`, /after 10 bytes of text/],
    [`{ printf '\\357\\273\\277'; iconv -f CP437 -t UTF-8; }`, /saved as text/],
    [`{ gzip; } | base64`, /Base64.*base64 -d/],
    [`{ seq 1000; cat; }`, /after 3,893 bytes of text/],
  ])('a tarball that went through %s is refused with the cause', async (filter, cause) => {
    const text = { ...FILES, 'd/a': 'a line\n'.repeat(1000) };
    const folder = produce(
      `tar --sort=name -cf - d | ${filter} >a.tar; tar -czf - d | ${filter} >a.tgz`,
      text,
    );
    for (const name of ['a.tar', 'a.tgz'])
      expect((await filesIn(join(folder, name))).error, name).toMatch(cause);
  });
});
