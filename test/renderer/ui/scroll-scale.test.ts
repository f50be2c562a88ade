import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  afterScroll,
  positionAt,
  scrollLimits,
  TALLEST,
} from '../../../renderer/ui/scroll-scale.js';

const huge = scrollLimits(12e9, 600);
const middle = positionAt(5e9, huge);

test('a list that fits scrolls as any other', () => {
  const limits = scrollLimits(1e6, 600);
  expect(afterScroll(positionAt(0, limits), 512_345, limits)).toEqual({
    top: 512_345,
    scrollTop: 512_345,
  });
});

test('in a huge list the wheel moves by pixels, and the thumb in proportion', () => {
  expect(afterScroll(middle, middle.scrollTop + 120, huge).top).toBe(5e9 + 120);
  expect(afterScroll(middle, huge.scrollTop / 2, huge).top).toBe(huge.top / 2);
});

test('the ends of the scrollbar are the ends of the list, also after small steps', () => {
  expect(afterScroll({ top: 9000, scrollTop: 50 }, 0, huge).top).toBe(0);
  expect(afterScroll({ top: 11e9, scrollTop: huge.scrollTop - 50 }, huge.scrollTop, huge).top).toBe(
    huge.top,
  );
});

test('every place has a position of the thumb, in order', () => {
  const top = fc.integer({ min: 0, max: huge.top });
  const property = fc.property(top, top, (a, b) => {
    const [low, high] = [positionAt(Math.min(a, b), huge), positionAt(Math.max(a, b), huge)];
    expect([low.top, high.top]).toEqual([Math.min(a, b), Math.max(a, b)]);
    expect(low.scrollTop).toBeLessThanOrEqual(high.scrollTop);
    expect(high.scrollTop).toBeLessThan(TALLEST);
  });
  fc.assert(property, { seed: 1 });
});
