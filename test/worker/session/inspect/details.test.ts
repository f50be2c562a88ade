import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { describeHeader, hashContent } from '../../../../electron/worker/session/inspect/entry.js';
import { entry, file, pax, symlink, tar, utf8 } from '../../../support/raw-tar.js';
import { opened, SPARSE_STEP, sparseArchive } from './opened.js';

/** By group and label: the value, and after it any note in brackets. */
async function detailsOf(bytes, index = 0) {
  const { groups } = await describeHeader(await opened(bytes), index, {});
  const text = ({ label, value, note }) => [label, note ? `${value} (${note})` : value];
  return Object.fromEntries(
    groups.map(({ title, details, ...rest }) => [
      title,
      { ...rest, ...Object.fromEntries(details.map(text)) },
    ]),
  );
}

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

test('a file’s fields and offsets', async () => {
  const fields = { mode: 0o4750, uid: 1000, uname: 'ada', gid: 50 };
  expect(await detailsOf(tar(file('a'), file('bin/run', 'x'.repeat(1500), fields)), 1)).toEqual({
    Entry: {
      Path: 'bin/run',
      Type: 'File',
      Size: '1,500 bytes (1.5 kB)',
      Modified: expect.stringMatching(/Sep 2020, \d\d:\d\d:40 \(Unix time 1600000000\)$/),
      Permissions: '4750 rwsr-x--- (Runs as its owner (setuid))',
      Owner: 'ada (ID 1000)',
      Group: '50 (No name is stored)',
      Format: 'ustar (Plain POSIX)',
    },
    'Place in the tar stream': {
      'Entry number': '2',
      'Header at': '512 (0x200)',
      'Content at': '1,024 (0x400)',
      'Ends at': '2,560 (0xa00)',
    },
  });
});

test.each([
  [symlink('a', '../b'), { Type: 'Symbolic link', Target: '../b' }],
  [
    entry({ name: 'a', type: '3', major: 1, minor: 3 }),
    { Device: '1, 3 (Major and minor number)' },
  ],
  [entry({ name: 'a', type: 'Z' }), { Type: 'Unknown type (Type flag “Z”)' }],
])('other types show what is theirs: %#', async (bytes, expected) => {
  expect((await detailsOf(tar(bytes))).Entry).toMatchObject(expected);
});

test('own records, global records and extended attributes are told apart', async () => {
  const own = pax({
    mtime: '1600000000.25',
    comment: utf8('naïve'),
    'SCHILY.xattr.user.tag': 'red',
    'LIBARCHIVE.xattr.user.tag': 'cmVk',
    'LIBARCHIVE.xattr.user.a%3Db': 'Ymx1ZQ',
    'SCHILY.xattr.security.capability': '\x01\0\xff',
  });
  const details = await detailsOf(
    tar(pax({ comment: 'all', gname: 'staff' }, 'g'), own, file('a')),
  );
  expect(details.Entry).toMatchObject({
    Group: 'staff (ID 0)',
    Modified: expect.stringContaining(':40.25 '),
  });
  expect(details['Extended attributes']).toEqual({
    omitted: 0,
    'user.tag': 'red',
    'user.a=b': 'blue',
    'security.capability': '01 00 ff (3 bytes of binary data, in hex)',
  });
  expect(details['Pax records']).toEqual({
    omitted: 0,
    mtime: expect.stringMatching(/^1600000000.25 \(.*Sep 2020/),
    comment: 'naïve',
  });
  expect(details['Global pax records']).toEqual({
    omitted: 0,
    comment: 'all (The entry’s own record counts instead)',
    gname: 'staff',
  });
});

test('a very long value says that it was cut, and stays text', async () => {
  const details = await detailsOf(tar(pax({ comment: utf8(`a${'é'.repeat(50_000)}`) }), file('a')));
  expect(details['Pax records'].comment).toMatch(/^aé+ \(The start of 100,001 bytes\)$/);
});

test('a sparse map gives its totals, and says how many extents it leaves out', async () => {
  const details = await detailsOf(sparseArchive(250, ['--format=gnu']));
  expect(details.Entry.Type).toBe('Sparse file');
  expect(details['Sparse map']).toMatchObject({
    Data: '128,000 bytes (In 250 extents)',
    Holes: '16,256,000 bytes (16 MB)',
    'Extent 2': '512 bytes at 65,536',
    omitted: 50,
  });
});

test('the picture of a sparse file has data where the file has', async () => {
  const { slices } = (await detailsOf(sparseArchive(2, ['--format=pax'])))['Sparse map'];
  expect(slices.flatMap((hasData, index) => (hasData ? index / slices.length : []))).toEqual([
    0, 0.5,
  ]);
});

test('SHA-256 is that of the content, holes included', async () => {
  const archive = await opened(gzipSync(tar(file('empty'), file('a', 'abc'))));
  expect(await hashContent(archive, 0, {})).toBe(sha256(''));
  expect(await hashContent(archive, 1, {})).toBe(sha256('abc'));
  const image = Buffer.alloc(SPARSE_STEP).fill('x', 0, 512);
  const sparse = await opened(sparseArchive(1, ['--format=pax']));
  expect(await hashContent(sparse, 0, {})).toBe(sha256(image));
});
