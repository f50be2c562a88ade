import { describe, expect, test } from 'vitest';
import {
  check,
  portabilityCheck,
  securityCheck,
  tarbombCheck,
} from '../../../electron/library/checks.js';
import { type Check, read } from '../../../electron/library/index.js';
import {
  entry,
  file,
  folder,
  GNU,
  hardlink,
  header,
  pax,
  symlink,
  tar,
  utf8,
  V7,
} from '../../support/raw-tar.js';

type Case = [name: string, parts: Buffer[], findings: string[]];

function table(theCheck: Check, cases: Case[]) {
  test.each(cases)('%s', async (_name, parts, expected) => {
    const findings = await check(read(tar(...parts)), [theCheck]);
    expect(
      findings.map(({ severity, code, path }) => `${severity} ${code} ${path}`.trim()),
    ).toEqual(expected);
    for (const { message, advice } of findings)
      expect([message, advice].join(' ')).toMatch(/^\S.+\. \S.+\.$/);
  });
}

describe('security', () => {
  table(securityCheck({ platform: 'posix' }), [
    ['names that only Windows minds', [file('a:b'), file('a\\..\\b'), file('..a/b..')], []],
    ['absolute', [file('/etc/x')], ['error absolute-path /etc/x']],
    ['a parent, even one that stays inside', [file('a/../b')], ['error parent-path a/../b']],
    ['no name', [file(''), file('.'), folder('.')], ['error invalid-name', 'error invalid-name .']],
    ['a NUL in a pax path', [pax({ path: 'a\0b' }), file('x')], ['error invalid-name a']],
    ['a link to a sibling folder', [symlink('lib/x', '../bin/x')], []],
    ['links that loop or dangle', [symlink('a', 'b'), symlink('b', 'a'), symlink('c', 'none')], []],
    ['an absolute target', [symlink('a', '/etc')], ['error link-escapes a']],
    ['a target above the top', [symlink('a/b', '../../c')], ['error link-escapes a/b']],
    ['out and back in', [symlink('a', '../out/b')], ['error link-escapes a']],
    [
      'out by way of another link',
      [symlink('d/up', '..'), symlink('a', 'd/up/..')],
      ['error link-escapes a'],
    ],
    [
      'out by way of a later link',
      [symlink('a', 'here/..'), symlink('here', '.')],
      ['error link-escapes a'],
    ],
    ['a hard link resolves from the top', [hardlink('a/b', '../c')], ['error link-escapes a/b']],
    [
      'a hard link moves a symlink',
      [symlink('d/s', '../x'), hardlink('s', 'd/s')],
      ['error link-escapes s'],
    ],
    ['beneath a link', [symlink('a', 'b'), file('./a//x')], ['error through-link ./a//x']],
    ['a link over earlier entries', [file('a/x'), symlink('a', 'b')], ['error through-link a']],
    [
      'a duplicate',
      [file('a'), file('./a'), folder('d'), folder('d')],
      ['warning duplicate-path ./a'],
    ],
    [
      'setuid',
      [file('a', '', { mode: 0o4755 }), folder('d', { mode: 0o2755 })],
      ['warning special-mode a'],
    ],
    ['two sizes', [pax({ size: 1 }), file('a', 'xy')], ['warning ambiguous-header a']],
    ['a pax size over 0', [pax({ size: 1 }), file('a', 'x', { size: 0 })], []],
    [
      'a link with a size',
      [header({ name: 'a', type: '2', link: 'b', size: 9 })],
      ['warning ambiguous-header a'],
    ],
    ['entries after the end', [tar(file('a')), file('b')], ['warning ambiguous-header']],
  ]);
});

describe('security on Windows', () => {
  const codesOf = async (part: Buffer) =>
    (await check(read(tar(part)), [securityCheck({ platform: 'windows' })])).map(
      ({ code }) => code,
    );

  test.each([
    [file('C:\\x'), 'absolute-path'],
    [file('c:x'), 'absolute-path'],
    [file('\\\\server\\share\\x'), 'absolute-path'],
    [file('a\\..\\..\\b'), 'parent-path'],
    [file('file:stream'), 'invalid-name'],
    [file('d/NUL.txt'), 'invalid-name'],
    [file('d/.. /x'), 'invalid-name'],
    [symlink('a', '..\\x'), 'link-escapes'],
    [symlink('a', 'D:/x'), 'link-escapes'],
  ])('case %#', async (part, code) => {
    expect(await codesOf(part)).toEqual([code]);
  });
});

describe('tarbomb', () => {
  table(tarbombCheck(), [
    ['one folder', [folder('.'), folder('./p'), file('p/a')], []],
    ['one file', [file('a')], []],
    ['a global header and a companion', [pax({ comment: 'x' }, 'g'), file('._p'), file('p/a')], []],
    [
      'each stray name once',
      [file('p/a'), file('q/a'), file('q/b'), file('r')],
      ['warning tarbomb q/a', 'warning tarbomb r'],
    ],
    ['a companion of nothing', [file('._q'), file('p/a')], ['warning tarbomb ._q']],
  ]);
  table(tarbombCheck({ root: 'p/' }), [
    ['inside the expected folder', [folder('p'), file('./p/a')], []],
    ['another single folder', [file('pp/a')], ['warning tarbomb pp/a']],
    ['a file by the expected name', [file('p')], ['warning tarbomb p']],
  ]);
});

describe('portability', () => {
  const refused = [
    'a<',
    'a>',
    'a:b',
    'a"',
    'd/a\\b',
    'a|',
    'a?',
    'a*',
    'a\x01b',
    'a.',
    'a /b',
    'CON',
    'd/aux.c',
    'com1.tar.gz',
  ];
  table(portabilityCheck(), [
    [
      'names that are nearly reserved',
      [file('console'), file('com10'), file('x.aux'), file('.a')],
      [],
    ],
    [
      'old headers, once',
      [file('a', '', { magic: GNU }), file('b', '', { magic: V7 })],
      ['note old-format'],
    ],
    ['a pipe', [entry({ name: 'p', type: '6' })], ['warning entry-type p']],
    ['UTF-8', [file(utf8('é'))], ['note non-ascii-name é']],
    ['not UTF-8', [file('\xe9')], ['warning non-ascii-name \\xe9']],
    ...refused.map((name): Case => [
      `Windows and ${JSON.stringify(name)}`,
      [file(name)],
      [`warning windows-name ${name}`],
    ]),
    ['a folder’s fault, once', [file('aux/a'), file('aux/b')], ['warning windows-name aux/a']],
    ['case', [file('a'), file('A'), file('a')], ['warning name-collision A']],
    ['case in a folder', [file('D/a'), file('d/b')], ['warning name-collision d/b']],
    [
      'accent forms',
      [file(utf8('\u00e9')), file(utf8('E\u0301'))],
      [
        'note non-ascii-name \u00e9',
        'note non-ascii-name E\u0301',
        'warning name-collision E\u0301',
      ],
    ],
    [
      'too long for ustar',
      [pax({ path: 'n'.repeat(101) }), file('x')],
      [`note long-path ${'n'.repeat(101)}`],
    ],
    [
      'macOS litter',
      [file('._a'), file('d/.DS_Store'), file('__MACOSX/a')],
      ['._a', 'd/.DS_Store', '__MACOSX/a'].map((path) => `note mac-metadata ${path}`),
    ],
  ]);
});

test('a long chain of links is followed without recursion', async () => {
  const links = Array.from({ length: 20_000 }, (_, at) => symlink(`l${at}`, `l${at + 1}`));
  const archive = Buffer.concat([...links, symlink('l20000', '..')]);
  expect(await check(read(archive), [securityCheck()])).toHaveLength(20_001);
});
