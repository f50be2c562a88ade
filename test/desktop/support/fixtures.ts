import type { ElectronApplication, Page } from '@playwright/test';
import { test as base, expect } from '../../e2e/support/fixtures.js';
import type { LaunchOptions, RunningApp } from '../../e2e/support/running-app.js';
import { LINUX, needs } from '../../support/needs.js';
import { FileManager } from './file-manager.js';
import { DESKTOP_PROGRAMS } from './programs.mjs';
import { Screen, type Box } from './screen.js';
import { Session, until } from './session.js';

export { expect };
export { answerFileDialog } from './gtk-dialogs.js';

interface Fixtures {
  session: Session;
  screen: Screen;
  /** Starts the app on the desktop, with its window in the top left corner and in front. */
  start: (options?: LaunchOptions) => Promise<RunningApp>;
  /** Shows a folder in the file manager, to the right of the app. */
  showFolder: (folder: string) => Promise<FileManager>;
}

export async function scanned(page: Page): Promise<void> {
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
}

/** Moves the window of an archive, or with '' the first one, and gives it the focus. */
export async function placeWindow(
  screen: Screen,
  app: ElectronApplication,
  archive: string,
  place: Partial<Box>,
): Promise<Page> {
  const { page, id } = await until('the window is shown', async () => {
    for (const page of app.windows()) {
      const window = await app.browserWindow(page);
      const [title, id] = await window.evaluate((window) => [
        window.getTitle(),
        `${window.getNativeWindowHandle().readUInt32LE()}`,
      ]);
      if (title.startsWith(archive) && (await screen.isOpen(id))) return { page, id };
    }
    return undefined;
  });
  const box = { ...(await screen.boxOf(id)), ...place };
  await screen.place(id, box);
  await page.waitForFunction(
    ({ x, y, width }) => screenX === x && screenY === y && innerWidth === width,
    box,
  );
  await screen.focus(id);
  return page;
}

export const test = base.extend<Fixtures>({
  session: async ({ home, folder }, use) => {
    needs(LINUX, ...Object.keys(DESKTOP_PROGRAMS));
    const session = new Session(home, folder);
    try {
      await session.begin();
      await use(session);
    } finally {
      await session.end();
    }
  },
  screen: ({ session }, use) => use(new Screen(session)),
  // The session comes first, so that it outlives the app.
  start: async ({ session, screen, launch }, use, testInfo) => {
    await use(async (options) => {
      const running = await launch({ ...options, env: { ...session.env, ...options?.env } });
      await placeWindow(screen, running.app, '', { x: 20, y: 40 });
      return running;
    });
    if (testInfo.status !== testInfo.expectedStatus) {
      await screen.screenshot(testInfo.outputPath('screen.png'));
    }
  },
  showFolder: ({ session, screen }, use) =>
    use((folder) => FileManager.open(session, screen, folder)),
});
