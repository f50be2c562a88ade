import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runtimeCache } from './cache.mjs';
import { notify, run } from './commands.mjs';
import { ensurePrograms } from './system-packages.mjs';

/**
 * Installs Wine, and the first time makes a Windows 10 for it in the cache.
 *
 * @returns {Record<string, string>} What to add to the environment of `wine`.
 */
export function setUpWine() {
  if (process.platform !== 'linux') throw new Error('Wine is set up only on Linux.');
  ensurePrograms({ wine: 'wine' });
  const prefix = join(runtimeCache(), 'wine');
  const settings = {
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // Wine would offer to download .NET and a browser engine, and would add to the user's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // This decides how Windows names are written on the disk.
    LC_ALL: 'C.UTF-8',
  };
  const finished = join(prefix, '.finished');
  if (existsSync(finished)) return settings;

  notify('Setting up Wine.');
  rmSync(prefix, { recursive: true, force: true });
  mkdirSync(prefix, { recursive: true });
  /** @type {import('./commands.mjs').RunOptions} */
  const options = { env: { ...process.env, ...settings }, stdio: 'ignore' };
  run('wine', ['wineboot', '--init'], options);
  run('wine', ['winecfg', '-v', 'win10'], options);
  // The registry reaches the disk when the server ends.
  run('wineserver', ['--wait'], options);
  writeFileSync(finished, '');
  return settings;
}

/**
 * Says what a Windows program calls a file of this machine.
 *
 * @param {string} path An absolute one.
 */
export function windowsPath(path) {
  return `Z:${path.replaceAll('/', '\\')}`;
}
