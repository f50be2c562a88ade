// Takes a fresh clone to a built one. It runs before anything is installed, so it imports only
// Node.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { notify, npm } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { ensurePrograms } from './system-packages.mjs';

const ADDON = join(PROJECT, 'node_modules/zstd-napi');

/** @typedef {{ version?: string, optional?: boolean }} Package */

/**
 * @param {string} path
 * @returns {unknown}
 */
function readJson(path) {
  return JSON.parse(readFileSync(join(PROJECT, path), 'utf8'));
}

/** Says whether node_modules holds what the lock file asks for. */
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
 * Runs npm on the project. While npm packs it or installs it from a git URL, other settings reach
 * us through the environment, and standard output is not ours.
 *
 * @param {string[]} args
 * @param {import('./commands.mjs').RunOptions} [options]
 */
export function npmHere(args, options = {}) {
  const here = ['--global=false', '--location=project', '--dry-run=false', '--loglevel=error'];
  npm([...args, ...here], { cwd: PROJECT, stdio: ['ignore', 2, 2], ...options });
}

/** Left to itself, node-gyp downloads the headers that most installations of Node already hold. */
export function withLocalHeaders() {
  const nodedir = dirname(dirname(process.execPath));
  const headers = existsSync(join(nodedir, 'include/node')) && { npm_config_nodedir: nodedir };
  return { ...headers, ...process.env };
}

function hasAddon() {
  return existsSync(join(ADDON, 'build/Release/binding.node'));
}

/** Installs the one package whose install script is needed. All but zstd works without it. */
function installAddon() {
  notify('Fetching or compiling the zstd addon.');
  // npm removes an optional package that it could not build.
  if (!existsSync(ADDON)) npmHere(['install', '--no-save', '--include=dev', '--ignore-scripts']);
  const build = () => npmHere(['rebuild', 'zstd-napi'], { env: withLocalHeaders() });
  try {
    build();
  } catch {
    ensurePrograms({ 'g++': 'g++', make: 'make', python3: 'python3' });
    build();
  }
  if (!hasAddon()) throw new Error('npm is set not to run its install script.');
}

/**
 * Installs the packages if any is missing or out of date, and builds.
 *
 * @param {{ isOnlyToBuild?: boolean }} [options] Whether nothing will be run from this folder, so
 *   that its addon need not be compiled.
 */
export function setUp({ isOnlyToBuild = false } = {}) {
  // CI sets this after its first step, so that the others do not build the same again.
  if (process.env.TARSIER_BUILT === PROJECT) return;
  if (!isInstalled()) {
    notify('Installing packages.');
    npmHere(['ci', '--include=dev', '--ignore-scripts']);
  }
  try {
    if (!isOnlyToBuild && !hasAddon()) installAddon();
  } catch (error) {
    notify(`zstd will not work. ${error instanceof Error ? error.message : String(error)}`);
  }
  npm(['run', '--silent', 'build'], { cwd: PROJECT });
}
