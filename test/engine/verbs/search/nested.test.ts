import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../../shared/limits.js';
import { tarsier } from '../../../support/command.js';
import { entry, file, hardlink, tar } from '../../../support/raw-tar.js';
import { found } from './found.js';

const LOG = gzipSync('fine\nERROR one\n');
const GEM = tar(
  file(
    'data.tar.gz',
    gzipSync(tar(file('./lib/a.rb', 'raise ERROR'), hardlink('./b.rb', './lib/a.rb'))),
  ),
);
const ARCHIVE = tar(file('logs/a.log.1.gz', LOG), file('x.gem', GEM), file('plain', 'ERROR two'));

async function nested(archive: Buffer) {
  const notices: string[] = [];
  const onNotice = ({ kind, path, message }) => notices.push(`${kind} ${path}: ${message}`);
  return {
    matches: await found(archive, { pattern: 'ERROR' }, { nested: true, onNotice }),
    notices,
  };
}

test('finds matches in compressed files and inner archives, with the way in as a path', async () => {
  expect(await nested(ARCHIVE)).toEqual({
    matches: [
      'logs/a.log.1.gz:2:ERROR one',
      'x.gem/data.tar.gz/lib/a.rb:1:raise ERROR',
      'x.gem/data.tar.gz/b.rb:1:raise ERROR',
      'plain:1:ERROR two',
    ],
    notices: [],
  });
});

test('searches a packed file under its other names, and past the part that is held', async () => {
  const long = gzipSync(`${'filler\n'.repeat(3_000_000)}ERROR last`, { level: 0 });
  const { matches } = await nested(tar(file('a.gz', long), hardlink('b.gz', 'a.gz')));
  expect(matches).toEqual(['a.gz:3000001:ERROR last', 'b.gz:3000001:ERROR last']);
});

test('looks into an archive that is read only once it is decompressed', async () => {
  const header = Buffer.from('ANDROID BACKUP\n5\n1\nnone\n');
  const backup = gzipSync(Buffer.concat([header, deflateSync(tar(file('a.gz', LOG)))]));
  expect(await nested(tar(file('b.ab.gz', backup)))).toEqual({
    matches: ['b.ab.gz/a.gz:2:ERROR one'],
    notices: [],
  });
});

test('names a damaged inner file, and goes on', async () => {
  const archive = tar(
    file('cut.gz', LOG.subarray(0, 14)),
    file('BZh', 'BZh9 ERROR'),
    file('a.gz', LOG),
  );
  expect(await nested(archive)).toEqual({
    matches: ['BZh:1:BZh9 ERROR', 'a.gz:2:ERROR one'],
    notices: [/^skipped cut\.gz: .*cut off/, /^skipped BZh: /].map((text) =>
      expect.stringMatching(text),
    ),
  });
});

test('damage to the outer archive still ends the search', async () => {
  await expect(nested(ARCHIVE.subarray(0, 2000))).rejects.toMatchObject({ code: 'truncated' });
});

test('refuses what is nested too deep, or unpacks to too much', async () => {
  const wrapped = (depth: number): Buffer =>
    tar(file('i', depth === 0 ? 'ERROR' : wrapped(depth - 1)));
  expect((await nested(wrapped(LIMITS.nesting))).matches).toEqual([
    `${'i/'.repeat(LIMITS.nesting)}i:1:ERROR`,
  ]);
  expect((await nested(wrapped(LIMITS.nesting + 1))).notices).toEqual([
    expect.stringContaining('at most 8 deep'),
  ]);

  const huge = gzipSync(entry({ name: 'zeros', size: LIMITS.nestedBytes }));
  expect((await nested(tar(file('bomb.tgz', huge)))).notices).toEqual([
    expect.stringMatching(/^skipped bomb\.tgz: .*unpacks to more than 1\.1 GB/),
  ]);
});

test('the command counts what it passed over, and names the flag', () => {
  const run = (...flags: string[]) =>
    tarsier(['grep', '-l', 'ERROR', '-', ...flags], { input: ARCHIVE });
  expect(run()).toMatchObject({
    status: 0,
    lines: ['plain'],
    err: 'note: The search did not look inside 2 compressed files and inner archives. Add --nested to search there too.\n',
  });
  expect(run('--nested', '--exclude', '*.gem')).toMatchObject({
    status: 0,
    lines: ['logs/a.log.1.gz', 'plain'],
    err: '',
  });
});
