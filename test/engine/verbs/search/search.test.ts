import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { sourceOf } from '../../../../electron/engine/read/archive-source.js';
import { LineMatcher } from '../../../../electron/engine/verbs/search/line-matcher.js';
import { compile } from '../../../../electron/engine/verbs/search/pattern.js';
import { searchArchive } from '../../../../electron/engine/verbs/search/search.js';
import { LIMITS } from '../../../../shared/limits.js';
import { needs, UNIX } from '../../../support/needs.js';
import { file, hardlink, pax, symlink, tar } from '../../../support/raw-tar.js';
import { makeTree, scratch } from '../../../support/scratch.js';
import { found } from './found.js';

const MiB = 1024 * 1024;

describe('finds what grep -r finds in the extracted tree', () => {
  const words = ['alpha', 'Beta', 'a.b', 'x(y)', '42', '', '  ', 'naïve', 'ALPHA', '\t'];
  const text = (seed: number, lines: number) =>
    fc
      .sample(fc.array(fc.constantFrom(...words), { maxLength: 5 }), { seed, numRuns: lines })
      .map((line) => line.join(' '))
      .join('\n');

  test.each([
    ['alpha', '-E'],
    ['alpha', '-Ei'],
    ['a.b', '-F'],
    ['x(y)', '-Fi'],
    ['ïve', '-E'],
    ['^$', '-E'],
    ['^Beta.*42$', '-E'],
    ['42\\s+alpha', '-E'],
    ['[[:digit:]]{2} [[:upper:]]', '-E'],
    ['^[^a]*$', '-E'],
    ['absent', '-E'],
  ])('%s with %s', (pattern, flags) => {
    needs(UNIX);
    const work = scratch();
    makeTree(work, {
      't/large': text(1, 12_000),
      't/small': `${text(2, 50)}\n`,
      't/empty': '',
      't/link': '-> small',
    });
    fs.linkSync(join(work, 't/small'), join(work, 't/twin'));
    execFileSync('tar', ['czf', 'a.tgz', 't'], { cwd: work });
    const env = { ...process.env, LC_ALL: 'C' };
    const expected = spawnSync('grep', ['-rn', flags, pattern, 't'], {
      cwd: work,
      env,
      encoding: 'utf8',
    });
    const query = { pattern, fixed: flags.includes('F'), ignoreCase: flags.includes('i') };
    return expect(found(join(work, 'a.tgz'), query).then((lines) => lines.sort())).resolves.toEqual(
      expected.stdout.split('\n').slice(0, -1).sort(),
    );
  });
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffпервая\nПривет, мир\n')],
  ['UTF-16LE and CRLF', Buffer.from('\ufeffпервая\r\nПривет, мир\r\n', 'utf16le')],
  ['UTF-16BE', Buffer.from('\ufeffпервая\nПривет, мир', 'utf16le').swap16()],
  [
    'a code page and lone CRs',
    iconv.encode('Это первая строка обычного текста\rПривет, мир\r', 'windows-1251'),
  ],
])('reads %s as the preview does', async (_, bytes) => {
  for (const pattern of ['Привет', '^Привет, мир$']) {
    expect(await found(tar(file('a', bytes)), { pattern })).toEqual(['a:2:Привет, мир']);
  }
});

test('only names a binary file, once', async () => {
  const archive = tar(file('yes', '\0\0key\nkey\n'), file('no', '\0\0lock'), symlink('key', 'key'));
  expect(await found(archive, { pattern: 'key' })).toEqual(['yes']);
  expect(await found(archive, { pattern: 'k.Y', ignoreCase: true })).toEqual(['yes']);
});

test('the lines found do not depend on how the text is cut', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n'), maxLength: 40 });
  const pattern = fc.constantFrom('ab', 'a', '^b*$', 'a$', 'b[^a]', 'a(?!\\s)');
  fc.assert(
    fc.property(fc.array(text), pattern, (pieces, pattern) => {
      const matcher = new LineMatcher(compile({ pattern }));
      const matches = [...pieces.flatMap((piece) => matcher.write(piece)), ...matcher.end()];
      const lines = pieces.join('').match(/[^\n]*\n|[^\n]+/g) ?? [];
      const expected = lines.flatMap((line, at) =>
        RegExp(pattern).test(line.replace('\n', '')) ? [at + 1] : [],
      );
      expect(matches.map(({ line }) => line)).toEqual(expected);
    }),
    { seed: 7, numRuns: 500 },
  );
});

test.each([
  ['text', 'x', (at: number) => `a:1:needle${at}`],
  ['binary data', '\0', () => 'a'],
])('finds a match across each border in a very long line of %s', async (_, filler, expected) => {
  const path = join(scratch(), 'long.tar');
  const content = Buffer.alloc(LIMITS.searchLineLength + 3 * MiB, filler);
  const borders = [64 * 1024, LIMITS.searchLineLength + 64 * 1024, 17 * MiB - 512, 18 * MiB - 512];
  borders.forEach((border, at) => content.write(`needle${at}`, border - 3));
  fs.writeFileSync(path, tar(file('a', content)));
  for (const at of borders.keys()) {
    expect(await found(path, { pattern: `needle${at}` })).toEqual([expected(at)]);
  }
});

test('a very long line has one start, one end and one match', async () => {
  const archive = tar(file('a', `s${'x'.repeat(2 * LIMITS.searchLineLength)}e\nx\n`));
  expect(await found(archive, { pattern: '^x|x$' })).toEqual(['a:2:x']);
  expect(await found(archive, { pattern: 'x' })).toEqual(['a:1:x', 'a:2:x']);
  expect(await found(archive, { pattern: 'xe$' })).toEqual(['a:1:xe']);
});

test('does not read the holes of a huge sparse file', async () => {
  const map = { 'GNU.sparse.size': 2 ** 50, 'GNU.sparse.map': `${2 ** 49},3` };
  expect(await found(tar(pax(map), file('disk', 'key')), { pattern: 'k.y' })).toEqual(['disk']);
});

test('gives a hard link its own name, also where it comes before its file', async () => {
  const archive = tar(hardlink('./early', 'a'), file('a', 'key'), hardlink('a', 'a'));
  expect(await found(archive, { pattern: 'key' })).toEqual(['a:1:key', './early:1:key']);
});

test('gives the matches before damage, and with salvage those after it', async () => {
  const archive = tar(
    file('a', 'key'),
    Buffer.alloc(512, 1),
    file('b', 'key'),
    file('c', 'key'.repeat(999)),
  ).subarray(0, 4000);
  await expect(found(archive, { pattern: 'key' })).rejects.toMatchObject({ code: 'bad-checksum' });
  expect(await found(archive, { pattern: 'key' }, { salvage: true })).toEqual([
    'a:1:key',
    'b:1:key',
  ]);
});

test('stops when told to, or when cancelled', async () => {
  const archive = tar(file('a', 'key'), file('b', 'key'));
  const paths: string[] = [];
  const onMatches = ({ path }) => (paths.push(path), 'stop' as const);
  expect(await searchArchive(sourceOf(archive), { pattern: 'key' }, { onMatches })).toMatchObject({
    isComplete: false,
  });
  expect(paths).toEqual(['a']);
  await expect(
    found(archive, { pattern: 'key' }, { signal: AbortSignal.abort() }),
  ).rejects.toMatchObject({ code: 'cancelled' });
});

test('says what is wrong with a pattern, and accepts what only Unicode mode refuses', async () => {
  await expect(found(tar(), { pattern: '(a' })).rejects.toThrow(
    '“(a” is not a regular expression: unterminated group.',
  );
  expect(await found(tar(file('a', 'f-{')), { pattern: 'f\\-{' })).toEqual(['a:1:f-{']);
});
