// This file maps a list that is too tall for the page onto a shorter scrollbar.

/** Chromium lays out nothing taller than 33 million device pixels. */
export const TALLEST = 6_000_000;

/** At each end of a scaled list, this much scrolls pixel for pixel. */
const EDGE = 200_000;

/** One step of the wheel or a key moves less, and one pixel of the scrollbar's thumb more. */
const JUMP = 2000;

/** Says where a list is scrolled to: in the list's own pixels, and in those of its scrollbar. */
export interface ScrollPosition {
  readonly top: number;
  readonly scrollTop: number;
}

/**
 * Returns how far the list and its scrollbar can go. They differ for a list taller than `TALLEST`.
 */
export function scrollLimits(listHeight: number, viewHeight: number): ScrollPosition {
  return {
    top: Math.max(0, listHeight - viewHeight),
    scrollTop: Math.max(0, Math.min(listHeight, TALLEST) - viewHeight),
  };
}

function rescale(value: number, from: number, to: number): number {
  if (from === to || value <= EDGE) return value;
  if (value >= from - EDGE) return to - (from - value);
  return Math.round(EDGE + ((value - EDGE) / (from - 2 * EDGE)) * (to - 2 * EDGE));
}

/** Returns the position that shows `top`, with the thumb where it belongs. */
export function positionAt(top: number, limits: ScrollPosition): ScrollPosition {
  const within = Math.max(0, Math.min(top, limits.top));
  return { top: within, scrollTop: rescale(within, limits.top, limits.scrollTop) };
}

/** Small moves scroll the list by just as much, however long it is; large ones go by the thumb. */
export function afterScroll(
  before: ScrollPosition,
  scrollTop: number,
  limits: ScrollPosition,
): ScrollPosition {
  const step = scrollTop - before.scrollTop;
  const isAtEnd = scrollTop <= 0 || scrollTop >= limits.scrollTop - 1;
  const isAbsolute = limits.top === limits.scrollTop || isAtEnd || Math.abs(step) > JUMP;
  const top = isAbsolute ? rescale(scrollTop, limits.scrollTop, limits.top) : before.top + step;
  return { top: Math.max(0, Math.min(top, limits.top)), scrollTop };
}
