import { useMemo } from 'react';
import type { ColumnId } from '../../../shared/ipc/browse-calls.js';
import { useToggleCommand } from '../../state/commands.js';
import { rememberLayout, useWindow } from '../../state/window.js';

export interface TreeColumn {
  readonly id: Exclude<ColumnId, 'name'>;
  readonly width: number;
}

export const MIN_COLUMN_WIDTH = 56;
const MIN_NAME_WIDTH = 200;
/** The name gives way down to this width for columns that the user has turned on. */
const SQUEEZED_NAME_WIDTH = 120;

/** Until the user has turned a column on or off, a usual one is shown where it fits. */
const COLUMNS: readonly (TreeColumn & { readonly isUsual: boolean })[] = [
  { id: 'size', width: 116, isUsual: true },
  { id: 'mtime', width: 104, isUsual: true },
  { id: 'mode', width: 100, isUsual: true },
  { id: 'owner', width: 84, isUsual: false },
  { id: 'linkTarget', width: 168, isUsual: false },
];

export function widthKey(id: ColumnId): string {
  return `column.${id}`;
}

function shownKey(id: ColumnId): string {
  return `column.${id}.shown`;
}

interface Fit {
  /** These columns stand beside the name, which takes whatever room they leave. */
  readonly columns: readonly TreeColumn[];
  /** The columns have this much room left to grow into. */
  readonly spare: number;
}

/** Returns the columns that the user has turned on, and as many of the usual ones as fit. */
export function fitColumns(layout: Readonly<Record<string, number>>, available: number): Fit {
  const chosen = COLUMNS.filter(({ id }) => layout[shownKey(id)] === 1);
  const chosenWidth = chosen.reduce((sum, { width }) => sum + width, 0);
  const squeeze = Math.min(1, Math.max(1, available - SQUEEZED_NAME_WIDTH) / chosenWidth);
  let spare = available - MIN_NAME_WIDTH - chosenWidth;
  let isFull = false;

  const shown = COLUMNS.filter(({ id, width, isUsual }) => {
    const choice = layout[shownKey(id)];
    if (choice !== undefined || !isUsual) return choice === 1;
    isFull ||= width > spare;
    if (!isFull) spare -= width;
    return !isFull;
  });
  const columns = shown.map(({ id, width: usual }) => {
    const wanted = Math.max(layout[widthKey(id)] ?? usual, MIN_COLUMN_WIDTH);
    // A column that was widened in a larger window gives way, down to its usual width.
    const width = Math.min(wanted, usual + Math.max(0, spare));
    spare -= width - usual;
    return { id, width: Math.floor(width * squeeze) };
  });
  return { columns, spare: Math.max(0, spare) };
}

/** Fits the columns to the tree's width, and answers the commands that turn them on and off. */
export function useColumns(available: number): Fit {
  const layout = useWindow((state) => state.layout);
  const fit = useMemo(() => fitColumns(layout, available), [layout, available]);
  useColumnCommand('size', fit);
  useColumnCommand('mtime', fit);
  useColumnCommand('mode', fit);
  useColumnCommand('owner', fit);
  useColumnCommand('linkTarget', fit);
  return fit;
}

function useColumnCommand(id: TreeColumn['id'], { columns }: Fit): void {
  const isShown = columns.some((column) => column.id === id);
  useToggleCommand(`${id}Column`, isShown, (on) => rememberLayout(shownKey(id), Number(on)));
}
