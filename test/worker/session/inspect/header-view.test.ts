import { describe, expect, test } from 'vitest';
import { showHeader } from '../../../../electron/worker/session/inspect/entry.js';
import {
  base256,
  entry,
  file,
  GNU,
  header,
  longName,
  pax,
  tar,
  V7,
} from '../../../support/raw-tar.js';
import { opened, sparseArchive } from './opened.js';

/** All of an entry's sections, each checked to hold the archive's own bytes and to name every one. */
async function sectionsOf(bytes, index = 0, options = {}) {
  const archive = await opened(bytes, options);
  const first = await showHeader(archive, index, undefined, {});
  expect(first.section.title).toBe('Entry header');
  const sections = [];
  for (let position = 0; position < first.count; position++) {
    const { section, nearby } = await showHeader(archive, index, position, {});
    expect(nearby).toContainEqual({ position, title: section.title });
    const end = section.offset + section.bytes.length;
    expect(bytes.subarray(section.offset, end).equals(section.bytes)).toBe(true);
    let covered = 0;
    for (const { offset, length, explanation } of section.fields) {
      expect([offset, length > 0, explanation.at(-1)]).toEqual([covered, true, '.']);
      covered += length;
    }
    expect(covered).toBe(section.bytes.length);
    expect(end).toBe(
      position + 1 < first.count
        ? (await showHeader(archive, index, position + 1, {})).section.offset
        : (await archive.header(index)).contentOffset,
    );
    sections.push({
      ...section,
      ...Object.fromEntries(section.fields.map((it) => [`$${it.name}`, it])),
    });
  }
  return sections;
}

const titles = (sections) => sections.map(({ title }) => title);
const values = (section) =>
  Object.fromEntries(section.fields.map(({ name, value }) => [name, value]));

test('a ustar header is decoded field by field', async () => {
  const fields = { mode: 0o4755, uid: 1000, uname: 'ada', prefix: 'src' };
  const [section] = await sectionsOf(
    tar(file('first'), file('main.c', 'x'.repeat(1234), fields)),
    1,
  );
  expect(section.offset).toBe(512);
  expect(values(section)).toMatchObject({
    name: 'main.c',
    mode: '4755 rwsr-xr-x',
    uid: '1000',
    size: '1,234 bytes',
    mtime: expect.stringContaining('Sep 2020'),
    typeflag: '0 · file',
    linkname: '',
    magic: 'ustar',
    version: '00',
    uname: 'ada',
    prefix: 'src',
  });
  expect(section.$size).toMatchObject({ offset: 124, length: 12 });
  expect(section.$size.reading).toBe('“00000002322” in octal is 1,234.');
});

test.each([
  ['V7', { magic: V7 }, 'linkname unused'],
  ['ustar', {}, 'devminor prefix unused'],
  ['GNU', { magic: GNU }, 'devminor atime ctime offset unused sparse isextended realsize unused'],
  ['star', { at: { 508: 'tar\0' } }, 'devminor prefix atime ctime unused trailer'],
])('a %s header ends in its own fields', async (_format, fields, ending) => {
  const [section] = await sectionsOf(tar(file('a', '', fields)));
  expect(section.fields.map(({ name }) => name).join(' ')).toMatch(
    new RegExp(`^name .* ${ending}$`),
  );
});

test.each([
  [false, 0],
  [true, 256],
])('the checksum is shown stored and computed (signed: %s)', async (signedChecksum, difference) => {
  const block = header({ name: 'caf\xe9', signedChecksum });
  const sum = Buffer.from(block)
    .fill(' ', 148, 156)
    .reduce((total, byte) => total + byte, 0);
  const [{ $checksum }] = await sectionsOf(tar(block));
  expect($checksum.checksum).toEqual({ stored: sum - difference, computed: sum });
  expect($checksum.reading.includes('signed')).toBe(signedChecksum);
});

test('binary numbers, text that is no number, and bytes in unused room are pointed out', async () => {
  const fields = { uid: base256(3_000_000, 8), gid: 'nobody', at: { 505: 'hi' } };
  const [section] = await sectionsOf(tar(file('a', '', fields)));
  expect(section.$uid).toMatchObject({
    value: '3000000',
    reading: expect.stringMatching(/binary/),
  });
  expect(section.$gid).toMatchObject({ value: 'nobody', reading: 'This is not an octal number.' });
  expect(section.$unused.value).toBe('12 bytes, not all zero');
});

test('names follow the encoding that was chosen', async () => {
  const bytes = tar(file('\xcd\xc9\xd2'));
  expect((await sectionsOf(bytes))[0].$name.value).toBe('\\xcd\\xc9\\xd2');
  expect((await sectionsOf(bytes, 0, { encoding: 'KOI8-R' }))[0].$name.value).toBe('мир');
});

describe('overrides', () => {
  test('a pax record and the field it overrides point at each other', async () => {
    const records = pax({ path: 'the/real/name', size: 3, uid: 'many', comment: 'hello' });
    const sections = await sectionsOf(
      tar(records, entry({ name: 'short', prefix: 'p', size: 0 }, 'abc')),
    );
    expect(titles(sections)).toEqual(['Pax header', 'Pax records', 'Entry header']);
    const [, data, own] = sections;
    expect(own.$name).toMatchObject({
      value: 'short',
      override: {
        value: 'the/real/name',
        source: 'the pax record “path”',
        place: { position: 1, field: 'path' },
      },
    });
    expect(own.$size.override.value).toBe('3 bytes');
    const overridden = own.fields.filter(({ override }) => override).map(({ name }) => name);
    expect(overridden).toEqual(['name', 'size', 'prefix']);
    expect(data.$path.reading).toBe('It overrides the header’s name field.');
    expect([data.$uid.reading, data.$comment.reading]).toEqual([undefined, undefined]);
  });

  test('a long name and a long link', async () => {
    const [name, target] = ['n'.repeat(150), 't'.repeat(600)];
    const link = entry({ name: 'n', link: 't', type: '2', magic: GNU });
    const sections = await sectionsOf(tar(longName(target, 'K'), longName(name), link));
    expect(titles(sections)).toEqual([
      'Long link header',
      'Long link',
      'Long name header',
      'Long name',
      'Entry header',
    ]);
    expect(sections[4].$name.override).toMatchObject({ value: name, place: { position: 3 } });
    expect(sections[4].$linkname.override).toMatchObject({
      value: target,
      source: 'the GNU long link',
    });
  });

  test('a pax path wins over a long name, and a later pax header over an earlier', async () => {
    const parts = [pax({ path: 'first', uid: 7 }), pax({ path: 'second' }), longName('long')];
    const sections = await sectionsOf(tar(...parts, file('short')));
    expect(sections[6].$name.override).toMatchObject({ value: 'second', place: { position: 3 } });
    expect(sections[6].$uid.override).toBeUndefined();
    expect(sections[1].$uid.reading).toMatch(/no effect/);
    expect(sections[5]['$long name'].reading).not.toMatch(/overrides/);
  });

  test('a global header is shown with the entry after it, and named by later ones', async () => {
    const bytes = tar(file('a'), pax({ uname: 'builder' }, 'g'), file('b'), file('c'));
    expect((await sectionsOf(bytes, 0))[0].$uname.override).toBeUndefined();
    const sections = await sectionsOf(bytes, 1);
    expect(titles(sections)).toEqual(['Global header', 'Global records', 'Entry header']);
    const override = { value: 'builder', source: 'the global pax record “uname”' };
    expect(sections[2].$uname.override).toEqual({
      ...override,
      place: { position: 1, field: 'uname' },
    });
    expect((await sectionsOf(bytes, 2))[0].$uname.override).toEqual(override);
  });
});

test('a volume label is shown with the first entry, and damage that was passed over is not', async () => {
  const label = header({ name: 'Tape 1', type: 'V', magic: GNU });
  expect(titles(await sectionsOf(tar(label, file('a'))))).toEqual(['Volume label', 'Entry header']);
  const damaged = tar(Buffer.from(file('lost')).fill('?', 148, 156), file('a'));
  expect(titles(await sectionsOf(damaged, 0, { salvage: true }))).toEqual(['Entry header']);
});

test('large extension data comes a few blocks at a time', async () => {
  const records = pax({ 'SCHILY.xattr.user.big': 'v'.repeat(20_000), path: 'late' });
  const sections = await sectionsOf(tar(records, file('a')));
  expect(titles(sections).slice(1, 3)).toEqual(['Pax records 1/10', 'Pax records 2/10']);
  expect(sections[2].fields).toMatchObject([{ name: 'SCHILY.xattr.user.big', length: 2048 }]);
  expect(sections.at(-1).$name.override.place).toEqual({ position: 10, field: 'path' });
});

test.each([
  ['old GNU', ['--format=gnu']],
  ['pax 1.0', ['--format=pax', '--sparse-version=1.0']],
])('a sparse map in %s lists every extent', async (_format, options) => {
  const sections = await sectionsOf(sparseArchive(250, options));
  const extents = sections
    .flatMap(({ fields }) => fields.map(({ value }) => value))
    .filter((value) => value.startsWith('512 bytes at'));
  expect(new Set(extents).size).toBe(250);
  expect(extents).toContain('512 bytes at 16,318,464');
  expect(sections.at(-1).title).toMatch(/^Sparse map \d\/\d$/);
});

test('a sparse map in pax 0.0 keeps its repeated records', async () => {
  const [, records] = await sectionsOf(sparseArchive(2, ['--format=pax', '--sparse-version=0.0']));
  const offsets = records.fields.filter(({ name }) => name === 'GNU.sparse.offset');
  expect(offsets.map(({ value }) => value)).toEqual(['0', '65536', '131072']);
});
