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

/** Installs the packages if any is missing or out of date, and builds. */
export function setUp() {
  if (isInstalled()) {
    npm(['run', '--silent', 'build'], { cwd: PROJECT });
    return;
  }
  notify('Installing packages.');
  // This builds too, through `prepare`. While npm installs from a git URL, its settings reach us
  // through the environment, and would have the packages go to the global folder.
  npm(['ci', '--include=dev', '--global=false', '--location=project', '--loglevel=error'], {
    cwd: PROJECT,
  });
}
