import { useMemo } from 'react';
import type { ColumnId } from '../../../shared/ipc/browse-calls.js';
import { useWindow } from '../../state/window.js';

export interface TreeColumn {
  readonly id: Exclude<ColumnId, 'name'>;
  readonly title: string;
  readonly width: number;
}

export const MIN_COLUMN_WIDTH = 56;
const MIN_NAME_WIDTH = 200;
/** A column after the first two is shown only where it leaves the name this much more. */
const NAME_COMFORT = 80;

const COLUMNS: readonly TreeColumn[] = [
  { id: 'size', title: 'Size', width: 116 },
  { id: 'mtime', title: 'Modified', width: 104 },
  { id: 'mode', title: 'Permissions', width: 100 },
  { id: 'owner', title: 'Owner', width: 84 },
  { id: 'linkTarget', title: 'Link target', width: 112 },
];

export function widthKey(id: ColumnId): string {
  return `column.${id}`;
}

interface Fit {
  /** These columns stand beside the name, which takes whatever room they leave. */
  readonly columns: readonly TreeColumn[];
  /** This is the room that is left for them to grow into. */
  readonly spare: number;
}

/** Returns as many columns as fit. */
export function useColumns(available: number): Fit {
  const layout = useWindow((state) => state.layout);
  return useMemo(() => {
    const columns: TreeColumn[] = [];
    let spare = available - MIN_NAME_WIDTH;
    for (const column of COLUMNS) {
      const wanted = Math.max(layout[widthKey(column.id)] ?? column.width, MIN_COLUMN_WIDTH);
      // One that was widened in a larger window gives way, down to its usual width.
      const width = Math.min(wanted, Math.max(spare, column.width));
      const needed = Math.min(width, column.width) + (columns.length < 2 ? 0 : NAME_COMFORT);
      if (needed > spare) break;
      columns.push({ ...column, width });
      spare -= width;
    }
    return { columns, spare };
  }, [layout, available]);
}
