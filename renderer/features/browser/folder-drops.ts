// Lets the tree take files from outside, and rows from itself, into the folder under the pointer.
import type { DragEvent, MouseEvent } from 'react';
import { create } from 'zustand';
import type { PlacedRow, Row } from '../../../shared/ipc/browse-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { perform } from '../../state/announcements.js';
import { claimDrop, useFileDrag } from '../../state/drops.js';
import { addItems, canEdit, folderAt, stageEdit } from '../../state/edits.js';
import { inTurn, setOpen } from '../../state/navigation.js';
import { type HeldRows, takeBack, useRowDrag } from './row-drags.js';

/** A closed folder opens when a drag has rested on it for this long. */
const SPRING_MS = 900;

export type Folder = Pick<Row, 'node' | 'path'>;

/** Holds the folder in which what is being dragged would land. */
export const useDropFolder = create<{ folder?: Folder | undefined }>(() => ({}));

let springTimer: number | undefined;

export function describeFolder({ path }: Folder): string {
  return path === '' ? 'the top level' : quoted(`${path}/`);
}

/** Gives the folder that a drop on this row, or beneath all rows, would go to. */
function targetAt(row: Row | undefined, rows: HeldRows | undefined): Folder | undefined {
  if (!canEdit() || (row?.type === 'directory' && row.edit?.kind === 'deleted')) return undefined;
  const folder = folderAt(row);
  if (rows === undefined) return folder;
  // Blank space and the rows' own place lie on the way out of the window, and moving there is a
  // slip.
  const isSlip =
    row === undefined ||
    folder.node === rows.row.parent ||
    rows.selection.nodes.includes(folder.node) ||
    folder.path.startsWith(`${rows.row.path}/`);
  return isSlip ? undefined : folder;
}

function aim(folder: Folder | undefined, row?: PlacedRow): void {
  if (folder?.node === useDropFolder.getState().folder?.node) return;
  useDropFolder.setState({ folder });
  clearTimeout(springTimer);
  if (folder !== undefined && row?.isOpen === false)
    springTimer = window.setTimeout(() => inTurn(() => setOpen(row, true)), SPRING_MS);
}

useFileDrag.subscribe(({ current }) => {
  if (current?.claim?.takesOwnRows !== true) aim(undefined);
});
useRowDrag.subscribe(({ held }) => {
  if (held === undefined) aim(undefined);
});

function move({ selection }: HeldRows, folder: Folder): Promise<void> {
  return stageEdit({ type: 'move', selection, folder: folder.node });
}

interface DropHandlers {
  readonly onDragOver: (event: DragEvent) => void;
  readonly onMouseMove: (event: MouseEvent) => void;
  readonly onMouseLeave: () => void;
  readonly onMouseUp: (event: MouseEvent) => void;
}

/**
 * Gives the handlers for the element that holds the rows. `rowAt` finds the one that an event is
 * on.
 */
export function dropHandlers(rowAt: (target: EventTarget) => PlacedRow | undefined): DropHandlers {
  /** Gives the rows that the mouse carries. It counts only until the system takes over. */
  const carried = (): HeldRows | undefined => {
    const { held, pointer } = useRowDrag.getState();
    return pointer && held;
  };
  return {
    onDragOver(event) {
      const row = rowAt(event.target);
      const { held } = useRowDrag.getState();
      const folder = targetAt(row, held);
      if (folder === undefined) return;
      aim(folder, row);
      claimDrop(event, {
        label: `${held ? 'Move' : 'Add'} to ${describeFolder(folder)}`,
        takesOwnRows: true,
        onDrop: (items) => {
          const rows = takeBack(items);
          return rows ? move(rows, folder) : addItems(items, folder.node);
        },
      });
    },
    onMouseMove({ target }) {
      const rows = carried();
      if (rows !== undefined) aim(targetAt(rowAt(target), rows), rowAt(target));
    },
    onMouseLeave() {
      if (carried() !== undefined) aim(undefined);
    },
    onMouseUp({ target }) {
      const rows = carried();
      const folder = rows && targetAt(rowAt(target), rows);
      if (rows && folder) perform(move(rows, folder));
    },
  };
}
