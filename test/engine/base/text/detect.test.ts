import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { detectEncoding, SAMPLE_BYTES } from '../../../../electron/engine/base/text/detect.js';
import { LineDecoder } from '../../../../electron/engine/base/text/lines.js';

async function read(bytes) {
  const encoding = await detectEncoding(bytes);
  if (encoding === undefined) return undefined;
  const decoder = new LineDecoder(encoding);
  return decoder.write(bytes) + decoder.end();
}

const TEXTS = {
  english: 'name,price\nlamp,12\n',
  word: 'café\n',
  french: 'Le cœur a ses raisons, et l’été dernier a coûté 12 € à la société.\n',
  german: 'Größe;Straße\nÄpfel;Übermaß\n',
  spanish: 'id,name\n1,José Muñoz\n2,Zoë\n3,São Paulo\n',
  polish: 'Wczoraj poszliśmy do księgarni, żeby kupić nową książkę, ale była już zamknięta.\n',
  czech: 'Včera jsme šli do knihkupectví, protože jsme potřebovali novou učebnici pro děti.\n',
  turkish: 'Dün akşam arkadaşlarımla birlikte kitapçıya gittik ve yeni bir sözlük aldık.\n',
  russian: 'Вчера мы пошли в магазин, чтобы купить новую книгу, но он был закрыт.\n',
  greeting: 'Привет, мир!\n',
  comment: `${'int total = count * 2;\n'.repeat(200)}// Это значение нельзя изменять после запуска\n`,
  greek: 'Χθες πήγαμε στο βιβλιοπωλείο για να αγοράσουμε ένα καινούργιο βιβλίο.\n',
  japanese: '昨日は新しい本を買うために本屋へ行きましたが、もう閉まっていました。\n',
  hello: 'こんにちは、世界\n',
  chinese: '昨天我们去书店买一本新书，但是书店已经关门了，所以我们就回家了。\n',
  traditional: '昨天我們去書店買一本新書，但是書店已經關門了，所以我們就回家了。\n',
  korean: '어제 우리는 새 책을 사러 서점에 갔지만 이미 문을 닫았습니다.\n',
  emoji: 'done 🎉\nnext 🚀\n',
};

describe.each(Object.entries(TEXTS))('%s', (_name, text) => {
  test.each(['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'])(
    'reads as %s with a byte-order mark',
    async (name) => {
      const bytes = iconv.encode(text, name, { addBOM: true });
      expect(await detectEncoding(bytes)).toMatchObject({ name, evidence: 'mark' });
      expect(await read(bytes)).toBe(text);
    },
  );

  test.each(['UTF-8', 'UTF-16LE', 'UTF-16BE'])('reads as %s without one', async (name) => {
    expect(await read(iconv.encode(text, name))).toBe(text);
  });
});

test.each([
  ['word', 'windows-1252'],
  ['french', 'windows-1252'],
  ['german', 'windows-1252'],
  ['spanish', 'windows-1252'],
  ['polish', 'windows-1250'],
  ['polish', 'ISO-8859-2'],
  ['czech', 'windows-1250'],
  ['turkish', 'windows-1254'],
  ['russian', 'windows-1251'],
  ['russian', 'KOI8-R'],
  ['greeting', 'windows-1251'],
  ['greeting', 'KOI8-R'],
  ['comment', 'windows-1251'],
  ['greek', 'windows-1253'],
  ['japanese', 'Shift_JIS'],
  ['japanese', 'EUC-JP'],
  ['hello', 'Shift_JIS'],
  ['chinese', 'GBK'],
  ['traditional', 'Big5'],
  ['korean', 'EUC-KR'],
])('guesses %s in %s, and says that it is a guess', async (language, name) => {
  const bytes = iconv.encode(TEXTS[language], name);
  expect(await read(bytes)).toBe(TEXTS[language]);
  expect((await detectEncoding(bytes)).evidence).toBe('guess');
});

test.each([
  ['nothing', ''],
  ['terminal colours', '\x1b[31mfailed\x1b[0m\n'],
  ['overstruck letters', 'N\bNA\bAM\bME\bE\n\f'],
  ['a DOS end-of-file mark', 'bye\n\x1a'],
  ['a character cut by the end of the sample', `${'a'.repeat(SAMPLE_BYTES - 1)}é`],
  ['a NUL past the sample', `${'a'.repeat(SAMPLE_BYTES)}\0`],
])('a file with %s is UTF-8 text', async (_name, text) => {
  expect(await read(Buffer.from(text))).toBe(text);
});

test('one stray byte does not turn UTF-8 into a code page', async () => {
  const bytes = Buffer.concat([Buffer.from(TEXTS.russian), Buffer.from([0xff])]);
  expect(await read(bytes)).toBe(`${TEXTS.russian}\ufffd`);
});

test('nor does it when the text has just one accent', async () => {
  const bytes = Buffer.concat([Buffer.from('Müller '), Buffer.from([0xff])]);
  expect(await read(bytes)).toBe('Müller \ufffd');
});

const noise = Buffer.concat(
  Array.from({ length: 64 }, (_, seed) => createHash('sha256').update(`${seed}`).digest()),
);

test.each([
  ['zeros', Buffer.alloc(4096)],
  ['noise', noise],
  ['noise without a NUL', Buffer.from(noise.filter((byte) => byte !== 0))],
  [
    'noise behind a byte-order mark',
    Buffer.concat([Buffer.from([0xff, 0xfe]), noise, Buffer.alloc(4)]),
  ],
  ['gzip', gzipSync(TEXTS.french)],
  ['a program', Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0', 'latin1')],
  ['16-bit numbers', Buffer.from(Uint16Array.from({ length: 300 }, (_, at) => at).buffer)],
  ['words with a NUL between', Buffer.from('needle\0haystack\n')],
  ['UTF-8 with a NUL', Buffer.from('Notes from Müller\nthe word is café\0\nlast line\n')],
  ['Cyrillic in UTF-8 with a NUL', Buffer.from('Привет, мир\0\n')],
  ['Latin-1 with a NUL', Buffer.from('Notes from Müller\nthe word is café\0\n', 'latin1')],
  ['lines with a NUL between', Buffer.from('needle\n\0haystack')],
])('%s is not text', async (_name, bytes) => {
  expect(await detectEncoding(bytes)).toBeUndefined();
});
