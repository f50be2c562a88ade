import type { ChildProcess } from 'node:child_process';
import { spawnApp } from '../../scripts/app-process.mjs';
import { notify } from '../../scripts/commands.mjs';
import { hasDisplay } from '../../scripts/display.mjs';
import { causeOf } from '../engine/error.js';

const FAILED = 2;
const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Opens the window, and gives the command's exit status once the app has quit. */
export async function openWindow(archives: readonly string[]): Promise<number> {
  try {
    if (!hasDisplay()) {
      throw new Error(
        'There is no display to open a window on; the subcommands need none, and “tarsier --help” lists them.',
      );
    }
    await untilQuit(await spawnApp(archives));
    return 0;
  } catch (error) {
    notify(`tarsier: ${causeOf(error)}`);
    return FAILED;
  }
}

/** The app lives as long as the command does: a signal that stops the one is passed to the other. */
function untilQuit(app: ChildProcess): Promise<void> {
  for (const signal of STOP_SIGNALS) process.on(signal, () => app.kill(signal));
  return new Promise((resolve, reject) => {
    app.once('error', (error) => reject(new Error(`Cannot start Electron: ${causeOf(error)}.`)));
    app.once('exit', (status, signal) => {
      if (status === 0 || app.killed) resolve();
      else
        reject(
          new Error(`The app ended unexpectedly, with ${signal ?? `status ${String(status)}`}.`),
        );
    });
  });
}
