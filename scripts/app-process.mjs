import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { electronRuntime, sandboxSwitches } from './electron-runtime.mjs';
import { PROJECT } from './project.mjs';

/**
 * Starts the built app on Electron.
 *
 * @param {readonly string[]} archives
 * @returns {Promise<import('node:child_process').ChildProcess>}
 */
export async function spawnApp(archives) {
  const { executable } = await electronRuntime();
  // An absolute path cannot be taken for one of Chromium's switches.
  const args = [PROJECT, ...sandboxSwitches(), ...archives.map((path) => resolve(path))];
  // Terminals inside other Electron apps may set this, and it would make ours a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  return spawn(executable, args, { env, stdio: ['ignore', 'inherit', 'inherit'] });
}
