import { countOf } from './format.js';

/** Says how many packed files a search did not look into. */
export function passedOverText(count: number): string {
  const files = countOf(
    count,
    'compressed file or inner archive',
    'compressed files and inner archives',
  );
  return `The search did not look inside ${files}.`;
}
