import type { MenuItemConstructorOptions as Entry } from 'electron';
import { COLUMN_COMMANDS, COMMANDS, shortcutOf, type CommandId } from '../../shared/commands.js';
import type { RecentFile } from '../../shared/ipc/window-calls.js';
import { visibleText } from '../../shared/visible-text.js';

export interface MenuActions {
  run(command: CommandId): void;
  open(path: string): void;
  clearRecent(): void;
}

export interface MenuSetting {
  readonly isMac: boolean;
  readonly recent: readonly RecentFile[];
  /** One of macOS's own panels has the keyboard. Its fields get ⌘C, ⌘A and ⌘Z only from roles. */
  readonly hasSystemPanel: boolean;
}

const SEPARATOR: Entry = { type: 'separator' };
const EDITING_ROLES = ['undo', 'redo', 'copy', 'selectAll'] as const;

/** Describes the menu bar. An item that stands for a command has that command's id. */
export function menuTemplate(setting: MenuSetting, actions: MenuActions): Entry[] {
  const { isMac, recent, hasSystemPanel } = setting;
  const commands = (...ids: CommandId[]): Entry[] =>
    ids.map((id) => {
      const role = hasSystemPanel ? EDITING_ROLES.find((role) => role === id) : undefined;
      return role === undefined ? commandEntry(id, isMac, actions) : { role };
    });
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        ...commands('new', 'open'),
        { label: 'Open Recent', submenu: recentEntries(recent, actions) },
        SEPARATOR,
        ...commands('save', 'saveAs', 'reload'),
        SEPARATOR,
        ...commands('clearIndexCache'),
        SEPARATOR,
        { role: 'close' },
        ...(isMac ? [] : [{ role: 'quit' } as const]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        ...commands('undo', 'redo'),
        SEPARATOR,
        { role: 'cut' },
        ...commands('copy', 'copyPaths'),
        { role: 'paste' },
        ...commands('selectAll'),
        SEPARATOR,
        ...commands('addFiles', 'addFolder', 'newFolder', 'rename', 'move', 'delete'),
        SEPARATOR,
        ...commands('find', 'searchContents'),
      ],
    },
    {
      label: '&Archive',
      submenu: [
        ...commands('extract', 'extractTo', 'extractSelection'),
        SEPARATOR,
        ...commands('report', 'compare'),
        SEPARATOR,
        ...commands('convert', 'makePortable'),
      ],
    },
    {
      label: '&View',
      submenu: [
        ...commands('inspector', 'switchPane'),
        SEPARATOR,
        { label: 'Columns', submenu: commands(...COLUMN_COMMANDS) },
        ...commands('wrapLines'),
        SEPARATOR,
        // The role's own shortcut needs Shift on most keyboards.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        SEPARATOR,
        { role: 'togglefullscreen' },
      ],
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        ...commands('manual', 'shortcuts'),
        ...(isMac ? [] : [SEPARATOR, { role: 'about' } as const]),
      ],
    },
  ];
}

function commandEntry(id: CommandId, isMac: boolean, actions: MenuActions): Entry {
  return {
    id,
    type: COMMANDS[id].isToggle === true ? 'checkbox' : 'normal',
    label: COMMANDS[id].label,
    accelerator: shortcutOf(id, isMac),
    // The page handles the keys, since only it knows whether a text field should have them.
    // macOS registers them regardless, but gives the menu only those that the page lets pass.
    registerAccelerator: false,
    click: () => {
      actions.run(id);
    },
  };
}

function recentEntries(files: readonly RecentFile[], actions: MenuActions): Entry[] {
  return [
    ...files.map(({ path, name }) => ({
      label: visibleText(name).replaceAll('&', '&&'),
      toolTip: path,
      click: () => {
        actions.open(path);
      },
    })),
    SEPARATOR,
    {
      label: 'Clear Recent Files',
      enabled: files.length > 0,
      click: () => {
        actions.clearRecent();
      },
    },
  ];
}
