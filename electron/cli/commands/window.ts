import type { ChildProcess } from 'node:child_process';
import { spawnApp } from '../../../scripts/app-process.mjs';
import { hasDisplay } from '../../../scripts/display.mjs';
import { quoted } from '../../../shared/visible-text.js';
import { causeOf, TarsierError } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import { type Job, STOP_SIGNALS } from '../job.js';

/** Opens the window, and waits until the app has quit. */
export async function run(_job: Job, archives: string[]): Promise<undefined> {
  const missing = archives.find((archive) => !fs.existsSync(archive));
  if (missing !== undefined) {
    const message = `There is no file or command ${quoted(missing)}; “tarsier --help” lists the commands.`;
    throw new TarsierError('not-found', message);
  }
  if (!hasDisplay()) {
    const message =
      'There is no display to open a window on; the commands need none, and “tarsier --help” lists them.';
    throw new TarsierError('unsupported', message);
  }
  try {
    await untilQuit(await spawnApp(archives));
  } catch (error) {
    throw new TarsierError('io', causeOf(error), { cause: error });
  }
}

/**
 * The app lives as long as the command does: a signal that stops the one is passed to the other.
 */
function untilQuit(app: ChildProcess): Promise<void> {
  for (const signal of STOP_SIGNALS) process.on(signal, () => app.kill(signal));
  return new Promise((resolve, reject) => {
    app.once('error', (error) => reject(new Error(`Cannot start Electron: ${causeOf(error)}.`)));
    app.once('exit', (status, signal) => {
      const ending = signal ?? `status ${String(status)}`;
      if (status === 0 || app.killed) resolve();
      else reject(new Error(`The app ended unexpectedly, with ${ending}.`));
    });
  });
}
