import type { ReactNode } from 'react';

/** The right end of the toolbar. */
export function BrowserToolbar(): ReactNode {
  return null;
}
