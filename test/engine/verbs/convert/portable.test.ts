import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allChecks } from '../../../../electron/engine/checks/all-checks.js';
import { withArchive } from '../../../../electron/engine/read/archive-reader.js';
import { sourceOf } from '../../../../electron/engine/read/archive-source.js';
import { makePortableCopy } from '../../../../electron/engine/verbs/convert/portable.js';
import type { Notice } from '../../../../shared/notice.js';
import { needs, UNIX } from '../../../support/needs.js';
import {
  file,
  folder,
  GNU,
  hardlink,
  longName,
  pax,
  symlink,
  tar,
  utf8,
} from '../../../support/raw-tar.js';
import { readAll } from '../../../support/reading.js';
import { scratch, treeOf } from '../../../support/scratch.js';

/** Makes the copy, checks its report for both systems, and has GNU tar extract it. */
async function portable(archive: Buffer, options = {}) {
  const chunks: Buffer[] = [];
  const changes: Notice[] = [];
  const sink = {
    write: async (chunk) => void chunks.push(Buffer.from(chunk)),
    end: async () => {},
    abort: async () => {},
  };
  const onNotice = (change: Notice) => {
    expect(chunks).toEqual([]);
    changes.push(change);
  };
  await makePortableCopy({ ...sourceOf(archive), name: 'p.tar.gz', ...options }, sink, {
    onNotice,
  });
  const bytes = Buffer.concat(chunks);

  for (const platform of ['posix', 'windows'] as const) {
    const checks = allChecks({ platform });
    const findings = await withArchive(sourceOf(bytes), {}, async (reader) => {
      const found = [];
      for (let header; (header = await reader.next());)
        found.push(...checks.inspect(header, header.index));
      return [...found, ...checks.finish(reader.ending)];
    });
    expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  }
  const root = scratch();
  execFileSync('tar', ['xf', '-', '-C', root], { input: bytes, stdio: 'pipe' });
  const files = Object.fromEntries(Object.entries(treeOf(root)).filter(([, what]) => what !== '/'));
  return {
    bytes,
    root,
    files,
    changes,
    listed: changes.map(({ kind, path }) => `${kind} ${path}`.trim()),
  };
}

test.each([
  ['nothing to mend', [folder('q'), file('q/a', 'A')], { 'q/a': 'A' }, []],
  [
    'several top-level names',
    [folder('.'), file('./a', 'A'), file('./b', 'B')],
    { 'p/a': 'A', 'p/b': 'B' },
    ['note'],
  ],
  ['a lone file', [file('a', 'A')], { 'p/a': 'A' }, ['note']],
  [
    'macOS litter',
    [file('._q'), file('q/a', 'A'), file('q/.DS_Store'), file('__MACOSX/q/x')],
    { 'q/a': 'A' },
    ['skipped ._q', 'skipped q/.DS_Store', 'skipped __MACOSX/q/x'],
  ],
  [
    'special files',
    [file('q/pipe', '', { type: '6' }), hardlink('q/twin', 'q/pipe'), file('q/a')],
    { 'q/a': '' },
    ['skipped q/pipe', 'skipped q/twin'],
  ],
  [
    'a name that Windows refuses, beside its mended form',
    [file('q/a:b', '1'), file('q/a_b', '2'), file('q/nul.', '3')],
    { 'q/a_b (2)': '1', 'q/a_b': '2', 'q/nul_': '3' },
    ['renamed q/a:b', 'renamed q/nul.'],
  ],
  [
    'collisions',
    [
      file('q/A.c', '1'),
      file('q/a.c', '2'),
      file('q/a (2).c', '3'),
      file('q/D/x', '4'),
      file('q/d/x', '5'),
    ],
    { 'q/A.c': '1', 'q/a (3).c': '2', 'q/a (2).c': '3', 'q/D/x': '4', 'q/d (2)/x': '5' },
    ['renamed q/a.c', 'renamed q/d'],
  ],
  [
    'a name that is not UTF-8',
    [file('q/caf\xe9', 'A')],
    { 'q/caf%E9': 'A' },
    ['renamed q/caf\\xe9'],
  ],
  [
    'names that stray',
    [file('/q/a', '1'), file('../q/b', '2')],
    { 'q/a': '1', 'q/b': '2' },
    ['renamed /q/a', 'renamed ../q/b'],
  ],
  ['an entry without a name', [file('', 'A')], { 'p/unnamed': 'A' }, ['note', 'renamed']],
  [
    'a replaced version with a link to it',
    [file('q/a', 'old'), hardlink('q/b', 'q/a'), file('q/a', 'new')],
    { 'q/a': 'new', 'q/b': 'old' },
    ['skipped q/a'],
  ],
  [
    'a link before its file',
    [hardlink('q/b', 'q/a?'), file('q/a?', 'A')],
    { 'q/a_': 'A', 'q/b': 'A' },
    ['renamed q/a?'],
  ],
  [
    'an entry beneath a link',
    [symlink('q/d', 'e'), file('q/d/x', 'X')],
    { 'q/d (2)': '-> e', 'q/d/x': 'X' },
    ['renamed q/d'],
  ],
  [
    'links that lead outside',
    [
      symlink('q/a', '../..'),
      symlink('q/b', '/etc/passwd'),
      symlink('q/c', 'a/x'),
      hardlink('q/d', '/etc/passwd'),
      file('q/e'),
    ],
    { 'q/e': '' },
    ['skipped q/d', 'skipped q/a', 'skipped q/b', 'skipped q/c'],
  ],
  [
    'an absolute link to a file of its own',
    [file('bin/sh', 'S'), symlink('usr/sh', '/bin/sh')],
    { 'p/bin/sh': 'S', 'p/usr/sh': '-> ../bin/sh' },
    ['note', 'note usr/sh'],
  ],
  [
    'links through renamed folders and other links',
    [file('q/a:/con', 'C'), symlink('q/l', 'a:'), symlink('q/m', './l/con')],
    { 'q/a_/con_': 'C', 'q/l': '-> a_', 'q/m': '-> ./l/con_' },
    ['renamed q/a:', 'renamed q/a:/con', 'note q/l', 'note q/m'],
  ],
  ['a link without a target', [symlink('q/l', ''), file('q/a')], { 'q/a': '' }, ['skipped q/l']],
  [
    'a sparse file',
    [pax({ 'GNU.sparse.size': 3, 'GNU.sparse.map': '2,1' }), file('q/s', 'x')],
    { 'q/s': '\0\0x' },
    ['note', 'note q/s'],
  ],
  ['entries after the end marker', [tar(file('q/a')), file('hidden')], { 'q/a': '' }, ['skipped']],
])('%s', async (_, entries, files, listed) => {
  needs(UNIX);
  const copy = await portable(tar(...entries));
  expect(copy.files).toEqual(files);
  expect(copy.listed).toEqual(listed);
});

test('writes plain ustar where it fits, and says what that drops', async () => {
  needs(UNIX);
  const [fits, long] = [`q/${'d'.repeat(120)}/a`, `q/${'n'.repeat(120)}`];
  const { bytes, changes } = await portable(
    tar(
      pax({ comment: 'commit' }, 'g'),
      longName(fits),
      file('x', '', { magic: GNU, mode: 0o4750, uname: 'ada' }),
      pax({ mtime: '5.5', 'SCHILY.xattr.user.k': 'v' }),
      file('q/b'),
      longName(long),
      file('x', '', { magic: GNU }),
    ),
  );
  expect((await readAll(bytes)).entries).toMatchObject([
    { path: fits, format: 'ustar', mode: 0o750, uname: 'ada' },
    { path: 'q/b', format: 'ustar', mtime: 5 },
    { path: long, format: 'pax' },
  ]);
  expect(changes.map(({ message }) => message).join('\n')).toMatch(
    /3 headers.*Global pax.*setuid.*extended attributes/s,
  );
});

test('converts names from the encoding that is given', async () => {
  needs(UNIX);
  const { files, listed } = await portable(tar(file('q/\xc4', 'A'), symlink('q/l', '\xc4')), {
    encoding: 'KOI8-R',
  });
  expect(files).toEqual({ [utf8('q/д')]: 'A', 'q/l': utf8('-> д') });
  expect(listed).toEqual(['note']);
});

test('any mix of awkward entries gives a clean report, and loses no file without saying so', async () => {
  needs(UNIX);
  const names = [
    'a',
    'A',
    'a:',
    'a_',
    'aux',
    'b.',
    '..',
    '.',
    '',
    'x\\..',
    '._a',
    '\xe9',
    utf8('é'),
    utf8('e\u0301'),
    'C:',
    'n'.repeat(300),
  ];
  const path = fc
    .array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join('/'));
  const entry = fc.record({
    path,
    linkpath: path,
    type: fc.constantFrom('0', '0', '1', '2', '2', '5', '6'),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(entry, { maxLength: 12 }), async (entries) => {
      const archive = tar(
        ...entries.flatMap(({ type, ...records }, at) => [
          pax(records),
          file('x', type === '0' && !records.path.endsWith('/') ? `content ${at}` : '', {
            type,
            mode: 0o755,
          }),
        ]),
      );
      const { root, files, changes } = await portable(archive);
      expect(
        fs
          .readdirSync(root)
          .every((name, at) => at === 0 && fs.lstatSync(join(root, name)).isDirectory()),
      ).toBe(true);
      const contents = (await readAll(archive)).entries.filter(({ size }) => size > 0);
      const lost = contents.filter(({ content }) => !Object.values(files).includes(content));
      expect(lost.length).toBeLessThanOrEqual(
        changes.filter(({ kind }) => kind === 'skipped').length,
      );
    }),
    { seed: 5, numRuns: 200 },
  );
});
