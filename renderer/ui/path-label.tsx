import type { ReactNode } from 'react';
import { visibleText } from '../../shared/visible-text.js';

/**
 * Shows a path on one line. Where there is too little room, its folders give way before its name
 * does.
 */
export function PathLabel({ path }: { path: string }): ReactNode {
  const text = visibleText(path);
  const cut = Math.max(0, text.lastIndexOf('/', text.length - 2));
  return (
    <span className="path-label" title={text}>
      {cut > 0 && <span className="truncate">{text.slice(0, cut)}</span>}
      <span className="truncate">{text.slice(cut)}</span>
    </span>
  );
}
