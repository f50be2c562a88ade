import { expect, test } from 'vitest';
import { piecesOf, rowsOf } from '../../../../renderer/features/inspector/preview/page-rows.js';
import { colourText } from '../../../../renderer/features/inspector/preview/syntax.js';
import { ROW_LENGTH } from '../../../../shared/text-rows.js';

function coloured(name, text) {
  const runs = colourText(name, text);
  return rowsOf({ text, line: 1, isMidLine: false }).map((row) =>
    piecesOf(text, row, runs)
      .map(({ text, colour }) => (colour === 'plain' ? text : `<${colour} ${text}>`))
      .join(''),
  );
}

test('a comment keeps its colour over several rows', () => {
  expect(coloured('main.c', '/* one\n\ntwo */ return "a < b";\n')).toEqual([
    '<comment /* one>',
    '',
    '<comment two */> <keyword return> <string "a < b">;',
  ]);
});

test.each([
  ['Makefile', '# note', '<comment # note>'],
  ['APP.PY', 'pass', '<keyword pass>'],
  ['run', '#!/usr/bin/env python3\npass', '<keyword pass>'],
  ['notes', 'return 1', 'return 1'],
  ['a.constructor', 'return 1', 'return 1'],
])('the language of %s', (name, text, lastRow) => {
  expect(coloured(name, text).at(-1)).toBe(lastRow);
});

test('a long line goes on in the next row, and no character is cut in two', () => {
  const text = `${'a'.repeat(ROW_LENGTH - 1)}🎉b\nnext`;
  expect(coloured('notes', text).slice(1)).toEqual(['🎉b', 'next']);
  const rows = rowsOf({ text, line: 7, isMidLine: false });
  expect(rows.map(({ line, startsLine }) => startsLine && line)).toEqual([7, false, 8]);
});
