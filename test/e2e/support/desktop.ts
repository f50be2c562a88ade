// The parts of the desktop that a test cannot reach: the menu bar, and what the app hands to the system.
import type { ElectronApplication, Page } from '@playwright/test';

export async function clickMenuItem(app: ElectronApplication, ...labels: string[]): Promise<void> {
  await app.evaluate(({ Menu }, labels) => {
    let items = Menu.getApplicationMenu()!.items;
    for (const label of labels) {
      const item = items.find((item) => item.label.replace('&', '') === label);
      if (!item?.enabled) throw new Error(`The menu has no enabled item “${label}”.`);
      if (item.submenu) items = item.submenu.items;
      else item.click();
    }
  }, labels);
}

export function isCommandEnabled(app: ElectronApplication, id: string): Promise<boolean> {
  return app.evaluate(
    ({ Menu }, id) => Menu.getApplicationMenu()!.getMenuItemById(id)!.enabled,
    id,
  );
}

export function windowTitles(app: ElectronApplication): Promise<string[]> {
  return app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()
      .map((window) => window.getTitle())
      .sort(),
  );
}

/** Stands in for the file manager and the taskbar, and tells what they got. */
export async function watchSystem(app: ElectronApplication) {
  const record = await app.evaluateHandle(({ BrowserWindow, shell }) => {
    const record = { shown: [], dragged: [], taskbar: [] };
    const [window] = BrowserWindow.getAllWindows();
    shell.showItemInFolder = (path) => record.shown.push(path);
    window.webContents.startDrag = ({ files }) => record.dragged.push(...files);
    window.setProgressBar = (fraction) => record.taskbar.push(fraction);
    return record;
  });
  return () => record.jsonValue();
}

/** Makes a call as a script in the page could, and gives its outcome. */
export function callFromPage(page: Page, channel: string, payload?: unknown) {
  return page.evaluate(
    ([channel, payload]) =>
      new Promise((resolve) => {
        window.tarsier[channel](payload, (update) => {
          if (update.type === 'result' || update.type === 'failure') resolve(update);
        });
      }),
    [channel, payload],
  );
}
