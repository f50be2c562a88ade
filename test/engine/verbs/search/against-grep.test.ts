import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { beforeEach, expect, test } from 'vitest';
import { SAMPLE_BYTES } from '../../../../electron/engine/base/text/detect.js';
import { needs } from '../../../support/needs.js';
import { file, tar } from '../../../support/raw-tar.js';
import { found } from './found.js';

const SEED = 12;
const RUNS = 120;

function grep(args: string[], input: string) {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return spawnSync('grep', args, { input, env, encoding: 'utf8' });
}

const IS_GNU_GREP = /GNU grep\)/.test(grep(['--version'], '').stdout ?? '');
const HAS_LOCALE = grep(['-E', '^.$'], 'é\n').status === 0;
beforeEach(() =>
  needs({ what: 'GNU grep and the C.UTF-8 locale', isMet: IS_GNU_GREP && HAS_LOCALE }),
);

function grepLines({ pattern, ignoreCase }, text: string, name: string) {
  const { status, stdout, stderr } = grep([ignoreCase ? '-naEi' : '-naE', '--', pattern], text);
  expect(status, stderr).toBeLessThan(2);
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => `${name}:${line}`);
}

const CLASSES = 'alnum alpha blank cntrl digit graph lower print punct space upper xdigit'
  .split(' ')
  .map((name) => `[:${name}:]`);

const joined = (part: fc.Arbitrary<string>, maxLength: number, separator = '') =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const inOrder = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((all) => all.join(''));

/** These patterns keep clear of the few forms that the manual says are read as in JavaScript. */
function queries(letters: string[]) {
  const brackets = inOrder(
    fc.constantFrom('[', '[^', '[]', '[^]'),
    joined(fc.constantFrom(...letters, ...CLASSES, 'a-f', '0-9', '\\.', '*', ' '), 2),
    fc.constantFrom(']', ']', '-]'),
  );
  const symbol = fc.constantFrom(
    '.',
    '\\w',
    '\\W',
    '\\s',
    '\\S',
    '\\.',
    '\\\\',
    ']',
    '}',
    '-',
    ' ',
  );
  const character = fc.oneof(
    fc.constantFrom(...letters),
    fc.constantFrom(...letters),
    symbol,
    brackets,
  );
  const repeat = fc.constantFrom(
    '',
    '',
    '',
    '',
    '*',
    '+',
    '?',
    '{2}',
    '{,2}',
    '{1,}',
    '{1,2}',
    '{,}',
  );
  const piece = inOrder(character, repeat);
  const group = inOrder(
    joined(joined(piece, 2), 2, '|').map((body) => `(${body})`),
    fc.constantFrom('', '?', '{2}'),
  );
  const edge = fc.constantFrom('', '', '', '\\<', '\\>', '\\b', '\\B');
  const branch = inOrder(
    fc.oneof(edge, fc.constant('^')),
    joined(fc.oneof(piece, piece, group), 3),
    fc.oneof(edge, fc.constant('$')),
  );
  const twice = joined(character, 2).map((body) => `(${body}).?\\1`);
  const pattern = fc.oneof(branch, branch, joined(branch, 2, '|'), joined(branch, 2, '\n'), twice);
  return fc.record({ pattern, ignoreCase: fc.boolean() });
}

function textOf(words: string[]) {
  const line = fc.array(fc.constantFrom(...words, ' ', ' ', '-', '.', ']', '\\', '_', '7', '\t'), {
    maxLength: 4,
  });
  return fc
    .sample(line, { seed: SEED, numRuns: 120 })
    .map((parts) => `${parts.join('')}\n`)
    .join('');
}

test('a pattern finds the lines that grep -E finds', async () => {
  const letters = [...'abAiüÜжЖσς中😀٣'];
  const texts = {
    any: textOf([...letters, '€', 'Σ', 'I', 'aa']),
    ascii: textOf([...'abABiI', 'aa']),
  };
  const archive = tar(
    ...Object.entries(texts).map(([name, text]) => file(name, Buffer.from(text))),
  );
  await fc.assert(
    fc.asyncProperty(queries(letters), async (query) => {
      const expected = Object.entries(texts).flatMap(([name, text]) =>
        grepLines(query, text, name),
      );
      expect(await found(archive, query)).toEqual(expected);
    }),
    { seed: SEED, numRuns: RUNS },
  );
});

const LANGUAGES = [
  ['windows-1252', ['Müller', 'Größe', 'été', 'Äpfel', 'und'], [...'üÄéßle']],
  ['windows-1251', ['привет', 'Москва', 'это', 'новая книга', 'and'], [...'пМоиa']],
  ['Shift_JIS', ['こんにちは', '世界の', '本を買う', 'です', 'and'], [...'こ世本すa']],
] as const;

test.each(LANGUAGES)(
  'it finds the same lines in Unicode and in %s',
  async (codePage, words, letters) => {
    const storage = fc.record({
      encoding: fc.constantFrom(codePage, codePage, 'UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE'),
      lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
      // A long first line puts the first accent, or a cut between two chunks, near the sample's end.
      padding: fc.oneof(
        fc.constant(0),
        fc.integer({ min: SAMPLE_BYTES - 300, max: SAMPLE_BYTES + 9 }),
      ),
      hasMark: fc.boolean(),
    });
    const body = textOf([...words]);
    await fc.assert(
      fc.asyncProperty(
        queries([...letters]),
        storage,
        async (query, { encoding, lineEnd, padding, hasMark }) => {
          const text = `${`${'='.repeat(99)}\n`.repeat(padding / 100)}${'='.repeat(padding % 100)}\n${body}`;
          const addBOM = encoding === 'UTF-32LE' || (hasMark && encoding !== codePage);
          const bytes = iconv.encode(text.replaceAll('\n', lineEnd), encoding, { addBOM });
          expect(await found(tar(file('a', bytes)), query)).toEqual(grepLines(query, text, 'a'));
        },
      ),
      { seed: SEED, numRuns: RUNS / 4 },
    );
  },
);
