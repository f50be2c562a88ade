import { useLayoutEffect, useState, type RefObject } from 'react';

/** Returns a byte as it stands in the text column of a dump. */
export function glyph(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
}

/** A byte needs this many pixels at least: two digits, a gap, and its character. */
const BYTE_WIDTH = 24.9;

/**
 * Returns the largest of `choices`, which ascend, that fits across the element, or else the first.
 * `margin` is the width that a row needs besides its bytes.
 */
export function useBytesPerRow(
  ref: RefObject<HTMLElement | null>,
  choices: readonly [number, ...number[]],
  margin: number,
): number {
  const [perRow, setPerRow] = useState(16);
  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return;
    const fits = (count: number): boolean => margin + count * BYTE_WIDTH <= element.offsetWidth;
    const measure = (): void => setPerRow(choices.findLast(fits) ?? choices[0]);
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref, choices, margin]);
  return perRow;
}
