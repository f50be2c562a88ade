import { expect, test } from 'vitest';
import { firstMissing, withPage } from '../../../../renderer/features/inspector/preview/pages.js';

const span = (start, end) => ({ start, end });

test.each([
  ['nothing is held', [], span(130, 180), 128],
  ['two pages cover the view', [span(150, 300), span(0, 150)], span(130, 180), undefined],
  ['the view runs off a page', [span(0, 150)], span(130, 180), 150],
  ['the page that came ends just above the view', [span(0, 129)], span(130, 180), 129],
  ['only the lower part is held', [span(150, 300)], span(130, 180), 128],
])('what to ask for when %s', (_case, pages, wanted, expected) => {
  expect(firstMissing(pages, wanted, 64)).toBe(expected);
});

test('only the pages nearest to the newest are kept', () => {
  let pages = [];
  for (let start = 0; start < 100; start += 10) pages = withPage(pages, span(start, start + 10));
  expect(pages.map(({ start }) => start)).toEqual([90, 80, 70, 60, 50, 40]);
});
