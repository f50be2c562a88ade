import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { shell } from 'electron';
import { quoted } from '../../shared/visible-text.js';

/** On some desktops `xdg-open` lasts as long as the program, so silence this long is success. */
const PATIENCE_MS = 10_000;

const NO_PROGRAM = 'no program on this computer would take it';

/** Opens a file as a double click in the file manager would, or throws why that failed. */
export async function openInUsualProgram(path: string): Promise<void> {
  const cause = await (process.platform === 'linux' ? xdgOpen(path) : shell.openPath(path));
  if (cause === '') return;
  const advice = 'Install a program for this kind of file, or extract it and choose one.';
  throw new Error(`Cannot open ${quoted(basename(path))}: ${cause.replace(/\.$/, '')}. ${advice}`);
}

/** Gives the cause of a failure, or ''. Electron runs the same program, but ignores its status. */
function xdgOpen(path: string): Promise<string> {
  const child = spawn('xdg-open', [path], {
    cwd: dirname(path),
    // This has mailcap start a terminal for a program that needs one.
    env: { ...process.env, MM_NOTTTY: '1' },
    stdio: 'ignore',
    detached: true,
  });
  child.unref();
  const ended = once(child, 'exit').then(
    ([status]) => (status === 0 ? '' : NO_PROGRAM),
    () => 'xdg-open, which finds the program for a file, is not installed',
  );
  return Promise.race([ended, delay(PATIENCE_MS, '')]);
}
