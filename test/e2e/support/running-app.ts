import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { PROJECT } from '../../../scripts/project.mjs';
import { privateFolders } from '../../support/private-folders.js';

export interface LaunchOptions {
  /** What follows the program on its command line, such as archives to open. */
  args?: string[];
  env?: Record<string, string>;
  cwd?: string;
  /** A packaged app, to run in place of the checkout. */
  packaged?: string;
}

export interface RunningApp {
  app: ElectronApplication;
  /** The first window. */
  page: Page;
}

/** How to start the app with its state, cache, preferences and temporary files under `home`. */
export function appCommand(home: string, { args = [], env, cwd, packaged }: LaunchOptions = {}) {
  const temporary = join(home, 'tmp');
  mkdirSync(temporary, { recursive: true });
  return {
    executablePath: packaged ?? process.env.TARSIER_TEST_ELECTRON!,
    args: [
      ...(packaged === undefined ? [PROJECT] : []),
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      // A virtual display has no graphics card, and imitating one is slow.
      '--disable-gpu',
      `--user-data-dir=${join(home, 'user-data')}`,
      ...args,
    ],
    env: { ...process.env, ...privateFolders(home), TMPDIR: temporary, ...env },
    cwd,
  };
}

export function startApp(home: string, options?: LaunchOptions): Promise<ElectronApplication> {
  return _electron.launch({ ...appCommand(home, options), chromiumSandbox: true });
}

/** Ends the app without the questions that quitting may ask. */
export async function stopApp(app: ElectronApplication): Promise<void> {
  const closed = app.waitForEvent('close');
  // Its whole process group: a helper that lived on would hold the pipes open, or write to `home`.
  process.kill(-app.process().pid!, 'SIGKILL');
  await closed;
}

export async function resizeWindow({ app, page }: RunningApp, width: number, height: number) {
  const window = await app.browserWindow(page);
  await window.evaluate((window, size) => window.setContentSize(...size), [width, height] as const);
  await page.waitForFunction((width) => innerWidth === width, width);
}
