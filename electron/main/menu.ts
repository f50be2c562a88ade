import { Menu, type MenuItemConstructorOptions as Entry } from 'electron';
import { COMMAND_IDS, COMMANDS, shortcutOf, type CommandId } from '../../shared/commands.js';
import type { RecentFile } from '../../shared/ipc/window-calls.js';
import { visibleText } from '../../shared/visible-text.js';

export interface MenuActions {
  run(command: CommandId): void;
  open(path: string): void;
  clearRecent(): void;
}

const SEPARATOR: Entry = { type: 'separator' };
const isMac = process.platform === 'darwin';

/** The native menu bar. */
export class AppMenu {
  constructor(private readonly actions: MenuActions) {}

  build(recent: readonly RecentFile[]): void {
    const commands = (...ids: CommandId[]): Entry[] => ids.map((id) => this.command(id));
    const template: Entry[] = [
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          ...commands('new', 'open'),
          { label: 'Open Recent', submenu: this.recent(recent) },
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
          ...commands('copy'),
          { role: 'paste' },
          ...commands('selectAll'),
          SEPARATOR,
          ...commands('addFiles', 'addFolder', 'rename', 'move', 'delete'),
          SEPARATOR,
          ...commands('find', 'searchContents'),
        ],
      },
      {
        label: '&Archive',
        submenu: [
          ...commands('extract', 'extractSelection'),
          SEPARATOR,
          ...commands('report', 'compare'),
          SEPARATOR,
          ...commands('convert', 'makePortable'),
        ],
      },
      {
        label: '&View',
        submenu: [
          // The role's own shortcut needs Shift on most keyboards.
          { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
          { role: 'zoomOut' },
          { role: 'resetZoom' },
          SEPARATOR,
          { role: 'togglefullscreen' },
        ],
      },
      isMac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
    ];
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }

  enable(enabled: readonly CommandId[]): void {
    const menu = Menu.getApplicationMenu();
    for (const id of COMMAND_IDS) {
      const item = menu?.getMenuItemById(id);
      if (item) item.enabled = enabled.includes(id);
    }
  }

  private command(id: CommandId): Entry {
    return {
      id,
      label: COMMANDS[id].label,
      accelerator: shortcutOf(id, isMac),
      // The page handles the keys, since only it knows whether a text field should have them.
      // macOS registers them regardless, but gives the menu only those that the page lets pass.
      registerAccelerator: false,
      click: () => {
        this.actions.run(id);
      },
    };
  }

  private recent(files: readonly RecentFile[]): Entry[] {
    return [
      ...files.map(({ path, name }) => ({
        label: visibleText(name).replaceAll('&', '&&'),
        toolTip: path,
        click: () => {
          this.actions.open(path);
        },
      })),
      SEPARATOR,
      {
        label: 'Clear Recent Files',
        enabled: files.length > 0,
        click: () => {
          this.actions.clearRecent();
        },
      },
    ];
  }
}
