import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect, type ElectronApplication } from '@playwright/test';
import { startApp, stopApp, type LaunchOptions, type RunningApp } from './running-app.js';

export { expect };
export { expectAccessible } from './accessibility.js';
export { dragFiles, dropFiles } from './drops.js';
export { answerMessageBox, answerOpenDialog, answerSaveDialog } from './native-dialogs.js';
export { appCommand, resizeWindow, stopApp } from './running-app.js';

interface Fixtures {
  /** An empty folder for the test's own files. */
  folder: string;
  /** Holds all that the app stores. Every launch in one test shares it. */
  home: string;
  /** Starts the built app on real Electron. An uncaught error in a page fails the test. */
  launch: (options?: LaunchOptions) => Promise<RunningApp>;
}

async function temporaryFolder({}, use: (path: string) => Promise<void>) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'tarsier-')));
  await use(path);
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

export const test = base.extend<Fixtures>({
  folder: temporaryFolder,
  home: temporaryFolder,
  // Naming `folder` makes it outlive the app, which may still be writing there.
  launch: async ({ home, folder }, use, testInfo) => {
    const running = new Set<ElectronApplication>();
    const pageErrors: string[] = [];
    let log = '';
    await use(async (options) => {
      const app = await startApp(home, { cwd: folder, ...options });
      running.add(app);
      app.on('close', () => running.delete(app));
      app.process().stderr?.on('data', (text) => (log += text));
      app.context().setDefaultTimeout(30_000);
      app.context().on('weberror', (event) => pageErrors.push(event.error().stack ?? ''));
      const page = await app.firstWindow();
      await page.waitForLoadState();
      return { app, page };
    });
    if (testInfo.status !== testInfo.expectedStatus) {
      await testInfo.attach('standard error', { body: log });
      const pages = [...running].flatMap((app) => app.windows());
      // A window that has hung cannot be pictured, and must not keep the app from being stopped.
      await Promise.allSettled(
        pages.map((page, index) =>
          page.screenshot({ path: testInfo.outputPath(`window-${index}.png`), timeout: 5000 }),
        ),
      );
    }
    await Promise.all([...running].map(stopApp));
    expect(pageErrors, 'uncaught errors in the page').toEqual([]);
  },
});
