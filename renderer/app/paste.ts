import { addToNewArchive, useDraft } from '../features/create/index.js';
import { isDialogOpen, isTyping } from '../state/commands.js';
import { takeFiles } from '../state/drops.js';
import { addItems, canEdit, folderAt } from '../state/edits.js';
import { useTree } from '../state/tree.js';
import { openOrPack } from './open-or-pack.js';

/**
 * Pasted files go where a drop on the selected row, or on the dialog or the empty window, would.
 */
export function connectPaste(): void {
  window.addEventListener('paste', (event) => {
    const hasFiles = event.clipboardData?.types.includes('Files') === true;
    const isPacking = useDraft.getState().draft !== undefined;
    // New Archive always has the focus in one of its fields.
    if (isTyping() && !(isPacking && hasFiles)) return;
    if (isDialogOpen() && !isPacking) return;
    event.preventDefault();
    const folder = folderAt(useTree.getState().focused);
    if (isPacking) takeFiles(addToNewArchive);
    else takeFiles(canEdit() ? (items) => addItems(items, folder.node) : openOrPack);
  });
}
