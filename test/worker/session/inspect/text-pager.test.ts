import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { encodingNamed, UTF8 } from '../../../../electron/engine/base/text/encoding.js';
import { LineDecoder } from '../../../../electron/engine/base/text/lines.js';
import { TextPager } from '../../../../electron/worker/session/inspect/text-pager.js';
import { ROW_LENGTH } from '../../../../shared/text-rows.js';

function fileOf(bytes) {
  const file = {
    size: bytes.length,
    reads: 0,
    read: async (start, length) => (file.reads++, bytes.subarray(start, start + length)),
  };
  return file;
}

async function allPages(pager) {
  const pages = [await pager.pageAt({ row: 0 }, {})];
  while (!pages.at(-1).isLast) pages.push(await pager.pageAt({ row: pages.at(-1).end }, {}));
  return pages;
}

const numbered = (count) =>
  Buffer.from(Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join(''));

// The bytes of 上 and ഊ in UTF-16 include those of a line feed, and ソ in Shift-JIS a backslash.
test.each([
  ['UTF-8', ['é', '🎉']],
  ['UTF-16LE', ['上', 'ഊ', '🎉']],
  ['UTF-16BE', ['上', 'ഊ', '🎉']],
  ['UTF-32LE', ['上', '🎉']],
  ['Shift_JIS', ['ソ', '語']],
  ['GB18030', ['語', '🎉']],
])('pages of %s add up to the text and the line numbers that search sees', async (name, own) => {
  const encoding = await encodingNamed(name);
  const word = fc.string({ unit: fc.constantFrom('a', ...own), maxLength: 30, size: 'max' });
  const parts = fc.array(fc.tuple(word, fc.constantFrom('\n', '\r\n', '\r', '')));
  const property = fc.asyncProperty(
    parts,
    fc.integer({ min: 4, max: 12 }),
    async (lines, units) => {
      const bytes = iconv.encode(lines.flat().join(''), name, { addBOM: true });
      const decoder = new LineDecoder(encoding);
      const text = decoder.write(bytes) + decoder.end();
      const pager = new TextPager(fileOf(bytes), encoding, units * 4);
      let before = '';
      for (const page of await allPages(pager)) {
        expect(page.line).toBe(before.split('\n').length);
        expect(page.isMidLine).toBe(/[^\n]$/.test(before));
        before += page.text;
      }
      expect(before).toBe(text);
      expect((await pager.measure({}, () => {})).lines).toBe(text.match(/.*\n|.+/g)?.length ?? 0);
    },
  );
  await fc.assert(property, { seed: 1 });
});

test('the first page costs one read, and so does any line that has been passed before', async () => {
  const file = fileOf(numbered(5000));
  const pager = new TextPager(file, UTF8, 1024);
  await pager.pageAt({ row: 0 }, {});
  expect(file.reads).toBe(1);
  await pager.pageAt({ line: 5000 }, {});
  for (const line of [1, 113, 114, 115, 2500, 5000]) {
    file.reads = 0;
    const page = await pager.pageAt({ line }, {});
    expect(page.text.split('\n')[line - page.line]).toBe(`line ${line}`);
    expect(file.reads).toBe(1);
  }
});

test('a line that spans pages is found where it begins', async () => {
  const pager = new TextPager(fileOf(Buffer.from(`a\nb${'-'.repeat(200)}\nc\n`)), UTF8, 64);
  await pager.measure({}, () => {});
  expect((await pager.pageAt({ line: 2 }, {})).text).toMatch(/^b-/);
});

test('a line past the end gives the last page', async () => {
  const page = await new TextPager(fileOf(numbered(500)), UTF8, 1024).pageAt({ line: 9999 }, {});
  expect(page).toMatchObject({ isLast: true, end: 500, text: expect.stringMatching(/500\n$/) });
});

test('a long line is one line of several rows', async () => {
  const pager = new TextPager(fileOf(Buffer.from(`${'x'.repeat(ROW_LENGTH * 2 + 1)}\nend`)), UTF8);
  expect(await pager.measure({}, () => {})).toEqual({ rows: 4, lines: 2 });
});

test('calls that overlap agree', async () => {
  const pager = new TextPager(fileOf(numbered(3000)), UTF8, 256);
  const [length, page] = await Promise.all([
    pager.measure({}, () => {}),
    pager.pageAt({ row: 1999 }, {}),
  ]);
  expect(length).toEqual({ rows: 3000, lines: 3000 });
  expect(page.text.split('\n')[1999 - page.start]).toBe('line 2000');
});

test('counting stops when it is cancelled', async () => {
  const file = fileOf(numbered(5000));
  const signal = {
    get aborted() {
      return file.reads >= 3;
    },
  };
  const counting = new TextPager(file, UTF8, 256).measure({ signal }, () => {});
  await expect(counting).rejects.toMatchObject({ code: 'cancelled' });
  expect(file.reads).toBe(3);
});
