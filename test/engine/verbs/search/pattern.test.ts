import { expect, test } from 'vitest';
import { LineMatcher } from '../../../../electron/engine/verbs/search/line-matcher.js';
import { compile, type Query } from '../../../../electron/engine/verbs/search/pattern.js';

/** Returns the text of the first match in a line, which is tried at three places in a file. */
function firstMatch(query: Query, line: string) {
  const matcher = new LineMatcher(compile(query));
  const matches = [...matcher.write(`${line}\n${line}\n${line}`), ...matcher.end()];
  const texts = matches.map(({ text, start, end }) => text.slice(start, end));
  expect(texts).toEqual(texts.length === 0 ? [] : [texts[0], texts[0], texts[0]]);
  return texts[0];
}

const r = String.raw;

test.each([
  [r`\<word\>`, 'swords, word', 'word'],
  [r`\<ller`, 'Müller', undefined],
  [r`\bété\b`, 'un été', 'été'],
  [r`\B`, 'a😀b', undefined],
  [r`\w+`, '(Größe)', 'Größe'],
  ['M[[:alpha:]]ller', 'Müller', 'Müller'],
  ['[]a]+', 'x]a', ']a'],
  ['[^]a]', ']ab', 'b'],
  [r`C:[\]`, 'C:\\', 'C:\\'],
  [r`[\/]+`, r`a\/b`, r`\/`],
  [r`[\][a-z]`, r`]\n`, r`\n`],
  [r`[\]a[\]`, '\\a\\', '\\a\\'],
  ['[[.-.][=e=]]+', 'a-e', '-e'],
  ['[a&&b]+', 'a&b', 'a&b'],
  ['ab{,2}', 'abbb', 'abb'],
  ['^a{1}{2}$', 'aa', 'aa'],
  ['*.txt', 'a.txt', '.txt'],
  ['a)', '(a)', 'a)'],
  ['a{1', 'a{1', 'a{1'],
  [r`(a)\10`, 'aa0', 'aa0'],
  ['(x)\\1\n(b)\\1', 'abb', 'bb'],
  ['^key$', 'a\0key\0b', 'key'],
])('reads %s as grep -E does', (pattern, line, expected) => {
  expect(firstMatch({ pattern }, line)).toBe(expected);
});

test.each([
  [r`\d+`, 'd42', '42'],
  [r`[\w-]+`, ' a-b.c', 'a-b'],
  [r`[\w-.]+`, ' a-b.c\\', 'a-b.c'],
  [r`[^\W\d]+`, '4ü_2', 'ü_'],
  [r`[\s\S]`, '\\', '\\'],
  [r`\[[^\]]*\]`, r`x[a\b]`, r`[a\b]`],
  [r`[\[\]]+`, r`\[]`, '[]'],
  [r`[\][]+`, r`\[]`, '[]'],
  [r`[a\-z]+`, 'ba-z', 'a-z'],
  [r`[\\n]+`, r`a\n`, r`\n`],
  [r`[\t\x41-\x43]+`, 't\tB', '\tB'],
  ['a[^]+', 'abc', 'abc'],
  ['<.+?>', '<a><b>', '<a>'],
  ['(?<=a)b(?!c)', 'abc ab', 'b'],
  ['(?!secret)(?:x|y)', 'y', 'y'],
  [r`(?<quote>['"]).*\k<quote>`, `"a'b"`, `"a'b"`],
  [r`\p{Script=Greek}+`, 'aβγ', 'βγ'],
  [r`\u00fc\u{1F600}\ud83d\ude00`, 'ü😀😀', 'ü😀😀'],
  [r`\033\cA\0`, '\x1b\x01\0', '\x1b\x01\0'],
  [r`don\'t\/\-`, "don't/-", "don't/-"],
  [r`a\sb`, 'a\xa0b', 'a\xa0b'],
])('reads %s as JavaScript does', (pattern, line, expected) => {
  expect(firstMatch({ pattern }, line)).toBe(expected);
});

test.each([
  ['MÜLLER', 'müller'],
  ['ΟΔΟΣ', 'οδος'],
  ['IŞIK', 'ışık'],
  ['[a-z]+', 'ıI'],
  ['[[:upper:]]+', 'aß中'],
  [r`(ü)\1`, 'üÜ'],
])('ignores case in %s', (pattern, line) => {
  expect(firstMatch({ pattern, ignoreCase: true }, line)).toBe(line);
});

test('each line of a plain text is sought on its own', () => {
  expect(firstMatch({ pattern: 'a.c\n[\\d]', fixed: true }, r`abc [\d]`)).toBe(r`[\d]`);
});

test.each([
  ['(a', 'unterminated group'],
  ['[a', 'unterminated character class'],
  ['[]', 'unterminated character class'],
  ['[z-a]', 'range out of order in character class'],
  ['a{2,1}', 'numbers out of order in {} quantifier'],
  ['[[:vowel:]]', 'there is no class [:vowel:]'],
  ['[:alpha:]', 'a class needs two pairs of brackets, as in [[:space:]]'],
  [r`(a)\2`, 'there is no group 2 to refer back to'],
  ['(?i)a', 'invalid group'],
  ['a\\', '\\ at end of pattern'],
])('says what is wrong with %s', (pattern, reason) => {
  expect(() => compile({ pattern })).toThrow(`is not a regular expression: ${reason}.`);
});
