// One small archive for each quirk, with the entries that it must give.
import {
  base256,
  blocks,
  END,
  entry,
  file,
  folder,
  GNU,
  hardlink,
  header,
  longName,
  octal,
  pax,
  symlink,
  tar,
  TIME,
  utf8,
  V7,
} from '../../../support/raw-tar.js';

const NEXT = file('next', 'after');
const next = { path: 'next', content: 'after' };
const LONG = `${'deep/'.repeat(60)}name`;
const zeros = (count: number) => '\0'.repeat(count);
const slots = (...numbers: number[]) => numbers.map((number) => octal(number, 12)).join('');

const SPARSE_DATA = 'a'.repeat(512) + 'bcd';
const sparse = {
  path: 'holes',
  type: 'file',
  size: 5000,
  content: zeros(1024) + 'a'.repeat(512) + zeros(2560) + 'bcd' + zeros(901),
};

type Quirk = [name: string, archive: Buffer, entries: Record<string, unknown>[]];

const NUMBERS: Quirk[] = [
  [
    'octal padded with spaces',
    tar(file('a', 'xyz', { size: '          3 ', mode: '   755 \0' })),
    [{ size: 3, mode: 0o755, content: 'xyz' }],
  ],
  [
    'numbers that are all NUL',
    tar(file('a', '', { size: zeros(12), uid: zeros(8), mtime: zeros(12) })),
    [{ size: 0, uid: 0, mtime: 0 }],
  ],
  [
    'numbers without a terminator',
    tar(file('a', 'xyz', { size: '000000000003', uid: '77777777' })),
    [{ uid: 0o77777777, content: 'xyz' }],
  ],
  ['file type bits in the mode', tar(file('a', '', { mode: 0o104755 })), [{ mode: 0o4755 }]],
  [
    'base-256 numbers',
    tar(file('a', 'xyz', { size: base256(3, 12), uid: base256(2 ** 32, 8), magic: GNU })),
    [{ uid: 2 ** 32, content: 'xyz' }],
  ],
  [
    'a negative time in base-256',
    tar(file('a', '', { mtime: base256(-86400, 12) })),
    [{ mtime: -86400 }],
  ],
  ['a time far ahead', tar(file('a', '', { mtime: base256(2 ** 40, 12) })), [{ mtime: 2 ** 40 }]],
  [
    'a fractional time',
    tar(pax({ mtime: '12.25' }), file('a')),
    [{ mtime: 12, mtimeNanos: 250e6 }],
  ],
  [
    'a negative fractional time',
    tar(pax({ mtime: '-1.25' }), file('a')),
    [{ mtime: -2, mtimeNanos: 750e6 }],
  ],
  ['an unreadable time', tar(file('a', '', { mtime: 'yesterday' }), NEXT), [{ mtime: 0 }, next]],
  [
    'a signed checksum',
    tar(file('\xe4\xf6\xfc', '', { signedChecksum: true })),
    [{ pathHex: 'e4f6fc' }],
  ],
  [
    'device numbers',
    tar(entry({ name: 'null', type: '3', major: 1, minor: 3 })),
    [{ type: 'character-device', deviceMajor: 1, deviceMinor: 3 }],
  ],
];

const DIALECTS: Quirk[] = [
  [
    'V7',
    tar(file('a', 'x', { magic: V7, type: '\0', uname: 'junk' })),
    [{ format: 'v7', type: 'file', uname: '' }],
  ],
  [
    'a ustar prefix',
    tar(file('name', '', { prefix: 'some/folder' })),
    [{ path: 'some/folder/name', format: 'ustar' }],
  ],
  [
    'names that fill their fields',
    tar(
      entry({
        name: 'n'.repeat(100),
        prefix: 'p'.repeat(155),
        type: '2',
        link: 'l'.repeat(100),
        uname: 'u'.repeat(32),
        gname: 'g',
      }),
    ),
    [
      {
        path: `${'p'.repeat(155)}/${'n'.repeat(100)}`,
        linkTarget: 'l'.repeat(100),
        uname: 'u'.repeat(32),
      },
    ],
  ],
  [
    'GNU times where ustar has its prefix',
    tar(file('a', '', { magic: GNU, at: { 345: TIME, 357: TIME } })),
    [{ path: 'a', format: 'gnu' }],
  ],
  [
    'star’s shorter prefix',
    tar(file('a', '', { prefix: 'p'.repeat(131), at: { 476: TIME, 488: TIME, 508: 'tar\0' } })),
    [{ path: `${'p'.repeat(131)}/a`, format: 'star' }],
  ],
  [
    'a trailing slash on a file',
    tar(file('old/', '', { type: '\0' })),
    [{ path: 'old', type: 'directory' }],
  ],
  [
    'a slash where a long name was cut',
    tar(longName(LONG), file(LONG.slice(0, 100), 'x', { magic: GNU })),
    [{ path: LONG, type: 'file', content: 'x' }],
  ],
  [
    'a slash that only the long name has',
    tar(longName(`${LONG}/`), file('short', '', { magic: GNU })),
    [{ path: LONG, type: 'directory' }],
  ],
  ...['1', '2', '3', '5', '6'].map((type): Quirk => [
    `type ${type} with a size and no body`,
    tar(header({ name: 'a', type, size: 600, link: 'b' }), NEXT),
    [{ size: 0 }, next],
  ]),
  ...['0', '1', '2'].map((type): Quirk => [
    `type ${type} with a body that it should not have`,
    tar(entry({ name: 'a/', type, link: 'b' }, 'x'.repeat(600)), NEXT),
    [{ size: 0, content: '' }, next],
  ]),
  [
    'a dump directory, which has a body',
    tar(entry({ name: 'd/', type: 'D', magic: GNU }, 'Yfile\0\0'), NEXT),
    [{ type: 'directory', size: 0 }, next],
  ],
  ['a volume label', tar(entry({ name: 'Backup 1', type: 'V', magic: GNU }), NEXT), [next]],
  [
    'an unknown type',
    tar(entry({ name: 'odd', type: 'Q' }, 'body'), NEXT),
    [{ type: 'other', content: 'body' }, next],
  ],
  ['a contiguous file', tar(file('a', 'x', { type: '7' })), [{ type: 'file', content: 'x' }]],
];

const EXTENSIONS: Quirk[] = [
  [
    'a long name and a long link',
    tar(longName(LONG, 'K'), longName(`${LONG}2`), symlink('a', 'b')),
    [{ path: `${LONG}2`, linkTarget: LONG }],
  ],
  [
    'repeated long names',
    tar(longName('first'), longName('second'), file('a'), NEXT),
    [{ path: 'second' }, next],
  ],
  [
    'repeated pax headers',
    tar(pax({ path: 'first' }), pax({ path: 'second' }), file('a')),
    [{ path: 'second' }],
  ],
  [
    'a pax path and a long name',
    tar(pax({ path: 'pax' }), longName('gnu'), file('a')),
    [{ path: 'pax' }],
  ],
  ['Solaris X', tar(pax({ path: LONG }, 'X'), file('a')), [{ path: LONG, format: 'pax' }]],
  [
    'pax owners and links',
    tar(pax({ uid: 4e9, uname: utf8('zoë'), linkpath: LONG }), hardlink('a', 'b')),
    [{ uid: 4e9, uname: 'zoë', linkTarget: LONG }],
  ],
  [
    'global values, which persist',
    tar(
      pax({ uname: 'all' }, 'g'),
      file('a'),
      pax({ gname: 'more' }, 'g'),
      pax({ uname: 'own' }),
      file('b'),
      file('c'),
    ),
    [{ uname: 'all', gname: '' }, { uname: 'own' }, { uname: 'all', gname: 'more' }],
  ],
  ['a global header at the end', tar(file('a'), pax({ comment: 'last' }, 'g')), [{ path: 'a' }]],
  ['a global header alone', tar(pax({ comment: 'only' }, 'g')), []],
  [
    'a binary pax value',
    tar(pax({ 'SCHILY.xattr.user.x': '\0\n=\xff', path: 'b' }), file('a')),
    [{ path: 'b', pax: { 'SCHILY.xattr.user.x': '\0\n=\\xff' } }],
  ],
  [
    'a pax size over a header size of 0',
    tar(pax({ size: 512 }), header({ name: 'outer' }), file('smuggled'), NEXT),
    [{ path: 'outer', size: 512 }, next],
  ],
  [
    'a pax size of 0 over a header size',
    tar(pax({ size: 0 }), header({ name: 'a', size: 1024 }), NEXT),
    [{ size: 0 }, next],
  ],
  [
    'a pax size before a long name',
    tar(pax({ size: 3 }), longName(LONG), file('a', 'xyz', { size: 0 }), NEXT),
    [{ path: LONG, content: 'xyz' }, next],
  ],
];

const GNU_SPARSE = { name: 'holes', type: 'S', magic: GNU, size: SPARSE_DATA.length };

const SPARSE: Quirk[] = [
  [
    'old GNU sparse',
    tar(
      entry({ ...GNU_SPARSE, at: { 386: slots(1024, 512, 4096, 3), 483: 5000 } }, SPARSE_DATA),
      NEXT,
    ),
    [sparse, next],
  ],
  [
    'old GNU sparse with a further block',
    tar(
      header({
        ...GNU_SPARSE,
        at: { 386: slots(1024, 128, 1152, 128, 1280, 128, 1408, 128), 482: '\x01', 483: 5000 },
      }),
      blocks(slots(4096, 3)),
      blocks(SPARSE_DATA),
      NEXT,
    ),
    [sparse, next],
  ],
  [
    'pax sparse 0.0',
    tar(
      pax([
        ['GNU.sparse.size', 5000],
        ['GNU.sparse.numblocks', 2],
        ['GNU.sparse.offset', 1024],
        ['GNU.sparse.numbytes', 512],
        ['GNU.sparse.offset', 4096],
        ['GNU.sparse.numbytes', 3],
      ]),
      file('holes', SPARSE_DATA),
      NEXT,
    ),
    [sparse, next],
  ],
  [
    'pax sparse 0.1',
    tar(
      pax({
        'GNU.sparse.size': 5000,
        'GNU.sparse.name': 'holes',
        'GNU.sparse.map': '1024,512,4096,3',
      }),
      file('GNUSparseFile.1/holes', SPARSE_DATA),
      NEXT,
    ),
    [sparse, next],
  ],
  [
    'pax sparse 1.0',
    tar(
      pax({
        'GNU.sparse.major': 1,
        'GNU.sparse.minor': 0,
        'GNU.sparse.name': 'holes',
        'GNU.sparse.realsize': 5000,
      }),
      file(
        'GNUSparseFile.1/holes',
        Buffer.concat([blocks('2\n1024\n512\n4096\n3\n'), Buffer.from(SPARSE_DATA)]),
      ),
      NEXT,
    ),
    [sparse, next],
  ],
  [
    'a terabyte of hole',
    tar(entry({ ...GNU_SPARSE, size: 0, at: { 483: base256(1e12, 12) } }), NEXT),
    [{ size: 1e12 }, next],
  ],
];

const NAMES_AND_ENDINGS: Quirk[] = [
  ['an empty name', tar(file('', 'x')), [{ path: '', content: 'x' }]],
  ['a repeated name', tar(file('a', '1'), file('a', '2')), [{ content: '1' }, { content: '2' }]],
  ['a name that is left as it is', tar(folder('./a//b/../c')), [{ path: './a//b/../c' }]],
  [
    'names that are not UTF-8',
    tar(symlink('caf\xe9', '\xff')),
    [{ pathHex: '636166e9', linkTargetHex: 'ff' }],
  ],
  ['a name that starts like gzip', tar(file('\x1f\x8b\x08', 'x')), [{ content: 'x' }]],
  ['a name that starts like bzip2', tar(file('BZh91AY&SY', 'x')), [{ content: 'x' }]],
  ['no entries', END, []],
  ['no end marker', NEXT, [next]],
  ['a single end block', Buffer.concat([NEXT, Buffer.alloc(512)]), [next]],
  ['an end marker that is cut short', Buffer.concat([NEXT, Buffer.alloc(100)]), [next]],
  ['junk after the end', Buffer.concat([tar(NEXT), Buffer.from('signature')]), [next]],
  [
    'junk in the padding',
    tar(header({ name: 'a', size: 1 }), blocks('xjunk'), NEXT),
    [{ content: 'x' }, next],
  ],
];

export const QUIRKS = [...NUMBERS, ...DIALECTS, ...EXTENSIONS, ...SPARSE, ...NAMES_AND_ENDINGS];
