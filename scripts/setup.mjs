// Takes a fresh clone to a built one. It runs before anything is installed, so it imports only Node.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { notify, npm } from './commands.mjs';
import { PROJECT } from './project.mjs';

/** @typedef {{ version?: string, optional?: boolean }} Package */

/**
 * @param {string} path
 * @returns {unknown}
 */
function readJson(path) {
  return JSON.parse(readFileSync(join(PROJECT, path), 'utf8'));
}

/** Whether node_modules holds what the lock file asks for. */
function isInstalled() {
  const lock = /** @type {{ packages: Record<string, Package> }} */ (readJson('package-lock.json'));
  return Object.entries(lock.packages).every(([folder, { version, optional }]) => {
    if (folder === '' || optional === true) return true;
    const manifest = join(folder, 'package.json');
    if (!existsSync(join(PROJECT, manifest))) return false;
    return /** @type {Package} */ (readJson(manifest)).version === version;
  });
}

/**
 * Installs the packages if any is missing or out of date, and builds.
 *
 * @param {{ isOnlyToBuild?: boolean }} [options] Whether nothing will be run from this folder, so
 *   that its addon need not be compiled.
 */
export function setUp({ isOnlyToBuild = false } = {}) {
  if (!isInstalled()) {
    notify('Installing packages, which can take a few minutes.');
    // While npm packs or installs from a git URL, its settings reach us through the environment.
    const here = ['--global=false', '--location=project', '--dry-run=false', '--loglevel=error'];
    const scripts = isOnlyToBuild ? ['--ignore-scripts'] : [];
    // What a script prints would land in the output of `npm pack`.
    npm(['ci', '--include=dev', ...scripts, ...here], { cwd: PROJECT, stdio: ['ignore', 2, 2] });
    // `npm ci` builds too, through `prepare`, unless scripts are turned off.
    if (!isOnlyToBuild && process.env.npm_config_ignore_scripts !== 'true') return;
  }
  npm(['run', '--silent', 'build'], { cwd: PROJECT });
}
