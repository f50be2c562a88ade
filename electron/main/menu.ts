import { Menu } from 'electron';
import { COMMAND_IDS, type CommandStates } from '../../shared/commands.js';
import type { RecentFile } from '../../shared/ipc/window-calls.js';
import { menuTemplate, type MenuActions } from './menu-template.js';

/** These commands work without a window, by opening one. */
const WITHOUT_WINDOW: CommandStates = {
  enabled: ['new', 'open', 'manual', 'shortcuts'],
  checked: [],
};

interface FrontWindow {
  readonly commands: CommandStates;
  readonly hasSystemPanel: boolean;
}

/** Builds the native menu bar, and keeps it up to date. */
export class AppMenu {
  private recent: readonly RecentFile[] = [];
  private hasSystemPanel = false;

  constructor(private readonly actions: MenuActions) {}

  build(recent: readonly RecentFile[]): void {
    this.recent = recent;
    const { hasSystemPanel } = this;
    const setting = { isMac: process.platform === 'darwin', recent, hasSystemPanel };
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(setting, this.actions)));
  }

  /** Makes the items say what the window in front can do. */
  follow(front: FrontWindow | undefined): void {
    const { commands = WITHOUT_WINDOW, hasSystemPanel = false } = front ?? {};
    if (hasSystemPanel !== this.hasSystemPanel) {
      this.hasSystemPanel = hasSystemPanel;
      this.build(this.recent);
    }
    const menu = Menu.getApplicationMenu();
    for (const id of COMMAND_IDS) {
      const item = menu?.getMenuItemById(id);
      if (!item) continue;
      item.enabled = !hasSystemPanel && commands.enabled.includes(id);
      if (item.type === 'checkbox') item.checked = commands.checked.includes(id);
    }
  }
}
