import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { SAMPLE_BYTES } from '../../../../electron/engine/base/text/detect.js';
import { file, pax, tar } from '../../../support/raw-tar.js';
import { found } from './found.js';

const utf8 = (text: string) => Buffer.from(text);
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const archiveOf = (...parts: Buffer[]) => tar(file('a', Buffer.concat(parts)));
const LONG_LINE = utf8(`${'='.repeat(SAMPLE_BYTES)}\n`);

test.each([
  ['UTF-8 with a stray byte', [latin1('\xff\n'), utf8('Müller\n')]],
  ['UTF-8 with more strays than accents', [latin1('\xfe\xfd \x81\n'), utf8('Müller')]],
  ['Latin-1 whose first accent is late', [LONG_LINE, latin1('Müller\r\n')]],
  ['Latin-1 after UTF-8', [utf8('Größe, été, Äpfel\n'), latin1('Müller\n')]],
  ['UTF-8 after Latin-1', [latin1('Größe, été, Äpfel\n'), utf8('Müller\n')]],
  ['UTF-8 after a code page', [iconv.encode('Это строка текста\n', 'cp1251'), utf8('Müller')]],
  ['Latin-1 behind the mark of UTF-8', [utf8('\ufeff\n'), latin1('Müller')]],
  ['text with a late NUL', [utf8(`${'='.repeat(SAMPLE_BYTES)}\0\n`), utf8('Müller')]],
])('finds a name in %s', async (_, parts) => {
  for (const pattern of ['Müller', '^M[[:alpha:]]ller$', 'ller']) {
    expect(await found(archiveOf(...parts), { pattern })).toEqual(['a:2:Müller']);
  }
  const query = { pattern: 'MÜLLER', ignoreCase: true };
  expect(await found(archiveOf(...parts), query)).toEqual(['a:2:Müller']);
});

test('finds both names in a line that mixes encodings', async () => {
  const archive = archiveOf(utf8('Müller, '), latin1('José'));
  expect(await found(archive, { pattern: 'Müller' })).toEqual(['a:1:Müller, Jos\ufffd']);
  expect(await found(archive, { pattern: 'José' })).toEqual(['a:1:MÃ¼ller, José']);
});

test('a line of a code page that happens to be valid UTF-8 is still in the code page', async () => {
  const archive = archiveOf(iconv.encode('Größe\n„viel\nSpaß“\n', 'windows-1252'));
  expect(await found(archive, { pattern: 'Spa' })).toEqual(['a:3:Spaß“']);
});

test('a stray byte does not decide the code page of text that comes much later', async () => {
  const russian = iconv.encode('Это значение нельзя изменять после запуска', 'windows-1251');
  const archive = archiveOf(latin1('a\xff\n'), LONG_LINE, LONG_LINE, russian);
  expect(await found(archive, { pattern: 'нельзя' })).toHaveLength(1);
});

test.each(['UTF-8', 'GBK'])('no character of a long line in %s is cut in two', async (encoding) => {
  const text = `x${'昨天我们去书店买一本新书'.repeat(20_000)}`;
  const archive = archiveOf(iconv.encode(text, encoding), latin1('\n\xff'));
  expect(await found(archive, { pattern: '^x(?=(昨天我们去书店买一本新书)+$)' })).toEqual([
    'a:1:x',
  ]);
});

test.each([
  ['UTF-16 with a NUL', [utf16('\ufeffa\0 Müller')]],
  ['UTF-16 that is cut off', [utf16('Müller\r\nand so on').subarray(0, -1)]],
  ['UTF-16 appended at an even offset', [utf8('a long log\r\n'.repeat(99)), utf16('Müller\r\n')]],
  ['UTF-16 appended at an odd offset', [utf8('log\r\n'), utf16('Herr Müller\r\n')]],
  ['Latin-1 with a NUL', [latin1('a\0 Müller')]],
])('names a file of %s as a binary that matches', async (_, parts) => {
  expect(await found(archiveOf(...parts), { pattern: 'Müller' })).toEqual(['a']);
  expect(await found(archiveOf(...parts), { pattern: 'Meier' })).toEqual([]);
});

test('a pattern that names a carriage return sees them', async () => {
  const archive = archiveOf(utf8('unix\ndos\r\n'));
  expect(await found(archive, { pattern: '\\r$' })).toEqual(['a:2:dos\r']);
  expect(await found(archive, { pattern: '\r', fixed: true })).toEqual(['a:2:dos\r']);
  expect(await found(archive, { pattern: '^[^\\r]os$' })).toEqual(['a:2:dos']);
});

test('a hole parts the data on its two sides, and text before a huge one is text', async () => {
  const data = `${LONG_LINE.toString()}one\nkey\ntwo`;
  const first = data.indexOf('y');
  const map = { 'GNU.sparse.size': 2 ** 50, 'GNU.sparse.map': `0,${first},${2 ** 49},5` };
  const archive = tar(pax(map), file('a', data));
  expect(await found(archive, { pattern: 'key' })).toEqual([]);
  expect(await found(archive, { pattern: 'one|two' })).toEqual(['a:2:one', 'a:4:two']);
});

test('the quick look at a file knows every case of an ASCII letter', async () => {
  const query = { pattern: 'ISPARTA', ignoreCase: true };
  expect(await found(archiveOf(utf8('ısparta')), query)).toEqual(['a:1:ısparta']);
});
