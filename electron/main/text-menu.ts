import { Menu, type BrowserWindow, type MenuItemConstructorOptions as Entry } from 'electron';

/**
 * Gives text fields and selected text the system's context menu, since the page itself may not
 * paste. It is not asked where the page has a menu of its own.
 */
export function offerTextMenu(window: BrowserWindow): void {
  window.webContents.on(
    'context-menu',
    (_event, { isEditable, selectionText, editFlags, x, y }) => {
      if (!isEditable && selectionText === '') return;
      const copy: Entry = { role: 'copy', enabled: editFlags.canCopy };
      const editing: Entry[] = [
        { role: 'undo', enabled: editFlags.canUndo },
        { role: 'redo', enabled: editFlags.canRedo },
        { type: 'separator' },
        { role: 'cut', enabled: editFlags.canCut },
        copy,
        { role: 'paste', enabled: editFlags.canPaste },
        { role: 'selectAll', enabled: editFlags.canSelectAll },
      ];
      Menu.buildFromTemplate(isEditable ? editing : [copy]).popup({ window, x, y });
    },
  );
}
