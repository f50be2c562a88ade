import type { Span } from './long-list.js';

const PAGES_KEPT = 6;

/**
 * Returns the place to ask for next, so that `pages` come to cover `wanted`. It is rounded down to
 * `step`, so that scrolling on a little does not cancel the call that is under way.
 */
export function firstMissing(
  pages: readonly Span[],
  wanted: Span,
  step: number,
): number | undefined {
  let covered = wanted.start;
  for (let page = pageWith(pages, covered); page; page = pageWith(pages, covered)) {
    covered = page.end;
  }
  if (covered >= wanted.end) return undefined;
  const ends = pages.map(({ end }) => end).filter((end) => end <= covered);
  return Math.max(covered - (covered % step), ...ends);
}

export function pageWith<Page extends Span>(pages: readonly Page[], at: number): Page | undefined {
  return pages.find(({ start, end }) => start <= at && at < end);
}

/** Adds a page, and forgets the one farthest from it once there are too many. */
export function withPage<Page extends Span>(pages: readonly Page[], page: Page): Page[] {
  const distance = ({ start }: Span): number => Math.abs(start - page.start);
  const others = pages.filter(({ start }) => start !== page.start);
  return [page, ...others.sort((a, b) => distance(a) - distance(b))].slice(0, PAGES_KEPT);
}
