import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { dropFiles } from '../e2e/support/drops.js';
import findElectron from '../e2e/support/global-setup.js';
import { resizeWindow, startApp, stopApp, type RunningApp } from '../e2e/support/running-app.js';
import type { Bench } from './section.js';
import { secondsUntil } from './stopwatch.js';

/** About as long as it takes a person to reach for a file, once the window is up. */
const SETTLE_MS = 1500;

export const TREE_ROW = '[role=treegrid] [role=row][aria-level]';

/** Makes a row that has Electron and a display while it measures. */
export function onDisplay(measure: (bench: Bench) => Promise<string[][]>) {
  return async (bench: Bench) => {
    const stopDisplay = await findElectron();
    return measure(bench).finally(stopDisplay);
  };
}

/** Lends an empty folder for all that the app stores, so that it starts with no cached index. */
export async function withHome<Result>({ work }: Bench, use: (home: string) => Promise<Result>) {
  const home = mkdtempSync(join(work, 'home-'));
  try {
    return await use(home);
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Lends an empty window of a newly started app. */
export async function withWindow<Result>(home: string, use: (run: RunningApp) => Promise<Result>) {
  const app = await startApp(home);
  try {
    const run = { app, page: await app.firstWindow() };
    await run.page.getByRole('main').waitFor();
    await resizeWindow(run, 1400, 900);
    await sleep(SETTLE_MS);
    return await use(run);
  } finally {
    await stopApp(app);
  }
}

/** Seconds from the drop to the first rows, and to the end of the scan with every entry counted. */
export async function openByDrop(page: Page, archive: string, entries: number) {
  const [firstRows, whole] = await secondsUntil(
    page,
    'drop',
    () => dropFiles(page, [archive]),
    { selector: TREE_ROW },
    {
      selector: '.archive-heading p',
      text: `^${entries.toLocaleString('en')} entr`,
      without: '.archive-scan',
    },
  );
  return { firstRows, whole };
}

export function filterBy(page: Page, text: string): Promise<void> {
  return page.getByRole('searchbox', { name: 'Filter by name' }).fill(text);
}
