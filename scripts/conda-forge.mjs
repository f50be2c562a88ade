// This file installs programs from conda-forge, for the checks that `npm start` and `npm test` do
// without.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runtimeCache } from './cache.mjs';
import { notify, run } from './commands.mjs';
import { hasProgram } from './system-packages.mjs';

/**
 * Installs packages, with all that they need, into a folder of the cache, unless they are there.
 *
 * @param {readonly string[]} packages As micromamba takes them: `actionlint`, `nodejs=22`.
 * @param {string} [platform] conda's name for another system than this one, such as `win-64`.
 * @returns {string} The folder. Programs are in `bin`; for Windows, at its top and in `Library/bin`.
 */
export function condaForge(packages, platform) {
  const name = [platform ?? 'native', ...packages].join('-').replace(/[^\w.-]+/g, '-');
  const folder = join(runtimeCache(), 'conda-forge', name);
  // Programs have the folder's path written into them, so it cannot be made elsewhere and renamed.
  const finished = join(folder, '.finished');
  if (existsSync(finished)) return folder;

  if (!hasProgram('micromamba')) {
    throw new Error(`Install micromamba, which fetches ${packages.join(', ')} from conda-forge.`);
  }
  notify(`Fetching ${packages.join(', ')} from conda-forge.`);
  rmSync(folder, { recursive: true, force: true });
  const source = ['--override-channels', '--channel', 'conda-forge'];
  if (platform !== undefined) source.push('--platform', platform);
  run('micromamba', ['create', '--yes', '--quiet', '--prefix', folder, ...source, ...packages]);
  writeFileSync(finished, '');
  return folder;
}
