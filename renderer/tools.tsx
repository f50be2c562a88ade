import type { ReactNode } from 'react';

/** Searching, comparing and converting. Mounted afresh for each archive that the window shows. */
export function Tools(): ReactNode {
  return null;
}
