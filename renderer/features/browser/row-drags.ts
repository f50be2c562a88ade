import type { DragEvent } from 'react';
import { create } from 'zustand';
import type { Row, Selection } from '../../../shared/ipc/browse-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { perform } from '../../state/announcements.js';
import { claimDrop, useFileDrag } from '../../state/drops.js';
import { hasUnsaved, isEditable, stageEdit, useEdits } from '../../state/edits.js';
import { dragOut } from './temporary-copies.js';

/** Holds the folder on which what is being dragged would land. */
export const useDropFolder = create<{ node?: number | undefined }>(() => ({}));

/** Holds the rows that the user has picked up, and the way to stop copying them out. */
let held: { readonly selection: Selection; readonly copying: AbortController } | undefined;

function accepts(row: Row): boolean {
  return (
    row.type === 'directory' &&
    row.edit?.kind !== 'deleted' &&
    isEditable() &&
    !useEdits.getState().isSaving
  );
}

function moveHeld(selection: Selection | undefined, folder: Row): Promise<void> | undefined {
  if (selection === undefined || selection.nodes.includes(folder.node)) return undefined;
  return stageEdit({ type: 'move', selection, folder: folder.node });
}

/**
 * Rows can be dropped outside the window or on a folder in it. The system takes over the drag only
 * once there are copies to hand out; until then, the page sees a mouse with its button down.
 */
export function pickUp(event: DragEvent, selection: Selection): void {
  held = { selection, copying: new AbortController() };
  // Copies would come from the archive as it was.
  if (hasUnsaved()) event.preventDefault();
  else dragOut(event, selection, held.copying.signal);
}

function putDown(): void {
  held = undefined;
  useDropFolder.setState({ node: undefined });
}

window.addEventListener('mouseup', putDown);
window.addEventListener('mousemove', ({ buttons }) => {
  if (buttons === 0 && held !== undefined) putDown();
});
useFileDrag.subscribe(({ current }) => {
  if (current?.claim === undefined) useDropFolder.setState({ node: undefined });
});

interface DropHandlers {
  readonly onDragOver: (event: DragEvent) => void;
  readonly onMouseMove: () => void;
  readonly onMouseUp: () => void;
}

/** Lets a folder's row take files from outside, and rows from the tree itself. */
export function dropHandlers(row: Row): DropHandlers {
  const takesRows = (): boolean =>
    held?.selection.nodes.includes(row.node) === false && accepts(row);
  return {
    onDragOver(event) {
      if (!accepts(row)) return;
      const rows = held?.selection;
      useDropFolder.setState({ node: row.node });
      claimDrop(event, {
        label: `${rows && document.hasFocus() ? 'Move into' : 'Add to'} ${quoted(`${row.path}/`)}`,
        // Our own copies are left out of a drop.
        onDrop: (items) =>
          items.length === 0
            ? moveHeld(rows, row)
            : stageEdit({ type: 'add', folder: row.node, paths: items.map(({ path }) => path) }),
      });
    },
    onMouseMove() {
      if (held !== undefined) useDropFolder.setState({ node: takesRows() ? row.node : undefined });
    },
    onMouseUp() {
      if (!takesRows()) return;
      held?.copying.abort();
      perform(moveHeld(held?.selection, row));
    },
  };
}
