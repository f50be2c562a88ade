import { type CSSProperties, type ReactNode, useLayoutEffect } from 'react';
import { createPortal } from 'react-dom';
import { fractionOf } from '../../ui/progress-bar.js';
import { describeFolder, useDropFolder } from './folder-drops.js';
import { useRowDrag } from './row-drags.js';

/**
 * Follows the pointer until the system takes the drag. It waits at the window's edge if left
 * behind.
 */
export function DragLabel(): ReactNode {
  const { held, pointer, progress, failure } = useRowDrag();
  const folder = useDropFolder((state) => state.folder);
  const isShown = held !== undefined && pointer !== undefined;
  const isWaiting = isShown && !folder && !failure;
  useLayoutEffect(() => {
    document.documentElement.toggleAttribute('data-waiting', isWaiting);
    return () => document.documentElement.removeAttribute('data-waiting');
  }, [isWaiting]);
  if (!isShown) return null;
  const percent = Math.min(99, Math.floor(100 * (fractionOf(progress) ?? 0)));
  const waiting = `Keep holding… ${percent > 0 ? `${percent}%` : ''}`;
  const place = { '--x': `${pointer.x}px`, '--y': `${pointer.y}px` } as CSSProperties;
  return createPortal(
    <div className="drag-cover" role="status">
      <div className="drag-label" style={place}>
        <strong className="truncate">{held.label}</strong>
        <span>{folder ? `Move to ${describeFolder(folder)}` : (failure?.message ?? waiting)}</span>
      </div>
    </div>,
    document.body,
  );
}
