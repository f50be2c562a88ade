import type { ReactNode } from 'react';

/** The tree and the inspector. Mounted afresh for each archive that the window shows. */
export function Browser(): ReactNode {
  return <div className="fill" />;
}
