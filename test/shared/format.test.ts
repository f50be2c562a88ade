import { expect, test } from 'vitest';
import {
  countOf,
  formatCount,
  formatDate,
  formatDateTime,
  formatDuration,
  formatMode,
  formatSize,
} from '../../shared/format.js';

test.each([
  [0, '0 B'],
  [999, '999 B'],
  [1000, '1.0 kB'],
  [9949, '9.9 kB'],
  [9950, '10 kB'],
  [999_499, '999 kB'],
  [999_500, '1.0 MB'],
  [1_370_000_000, '1.4 GB'],
  [2 ** 63, '9.2 EB'],
])('%d bytes are %s', (bytes, text) => {
  expect(formatSize(bytes)).toBe(text);
});

test('counts have commas, and nouns agree with them', () => {
  expect([0, 999, 1000, 1234567].map(formatCount)).toEqual(['0', '999', '1,000', '1,234,567']);
  expect([countOf(1, 'link'), countOf(0, 'link')]).toEqual(['1 link', '0 links']);
  expect(countOf(83752, 'entry', 'entries')).toBe('83,752 entries');
});

test.each([
  [0.1, '1 s'],
  [59.4, '59 s'],
  [59.6, '1 min'],
  [3599, '1 h'],
  [4800, '1 h 20 min'],
])('%d seconds are %s', (seconds, text) => {
  expect(formatDuration(seconds)).toBe(text);
});

test.each([
  [0o644, 'rw-r--r--'],
  [0o4755, 'rwsr-xr-x'],
  [0o2640, 'rw-r-S---'],
  [0o1777, 'rwxrwxrwt'],
])('mode %d is %s', (mode, text) => {
  expect(formatMode(mode)).toBe(text);
});

test('times are local, and one that no calendar holds stays a number', () => {
  const seconds = new Date(2026, 11, 3, 14, 5, 9).getTime() / 1000;
  expect(formatDate(seconds)).toBe('3 Dec 2026');
  expect(formatDateTime(seconds)).toBe('3 Dec 2026, 14:05:09');
  expect(formatDateTime(1e15)).toBe('1000000000000000 s');
});
