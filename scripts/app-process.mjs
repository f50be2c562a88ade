import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { notify } from './commands.mjs';
import { PROJECT } from './project.mjs';

/** @returns {Promise<[program: string, ...args: string[]]>} */
async function appCommand() {
  // The command of a desktop package runs inside the app's own program.
  if ('electron' in process.versions) return [process.execPath];
  const { electronRuntime } = await import('./electron-runtime.mjs');
  return [(await electronRuntime()).executable, PROJECT];
}

function sandboxSwitches() {
  if (process.getuid?.() !== 0) return [];
  notify('Chromium’s sandbox does not work for root, so this window has none.');
  return ['--no-sandbox'];
}

/**
 * Starts the built app on Electron.
 *
 * @param {readonly string[]} paths
 * @returns {Promise<import('node:child_process').ChildProcess>}
 */
export async function spawnApp(paths) {
  const [program, ...args] = await appCommand();
  // An absolute path cannot be taken for one of Chromium's switches.
  args.push(...sandboxSwitches(), ...paths.map((path) => resolve(path)));
  // Terminals inside other Electron apps may set this, and it would make ours a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  return spawn(program, args, { env, stdio: ['ignore', 'inherit', 'inherit'] });
}
