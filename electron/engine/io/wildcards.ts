import path from 'node:path';
import { quoted } from '../../../shared/visible-text.js';
import { diskError, systemCode } from '../base/error.js';
import { fs } from './disk.js';
import { SYSTEM } from './platform.js';

const WILDCARD = /[*?]/;

/**
 * Gives the paths that `*` and `?` stand for, on a system where no shell has done that. A relative
 * one is looked for in `base`. A path that matches nothing stays, so that it is reported as
 * missing.
 */
export function withWildcardsExpanded(base: string, given: string): string[] {
  // The root of a long path, `\\?\C:\`, holds no wildcard.
  const { root } = path.parse(given);
  const rest = given.slice(root.length);
  if (!SYSTEM.leavesWildcardsToPrograms || !WILDCARD.test(rest)) return [given];

  let found = [root];
  for (const name of rest.split(/[\\/]+/)) {
    found = found.flatMap((folder) =>
      (WILDCARD.test(name) ? namesLike(name, path.resolve(base, folder)) : [name])
        .map((each) => path.join(folder, each))
        .filter((each) => fs.existsSync(path.resolve(base, each))),
    );
  }
  return found.length > 0 ? found : [given];
}

/** As everywhere on Windows, case does not count, and `*.*` also matches a name without a dot. */
function namesLike(wildcards: string, folder: string): string[] {
  const source = wildcards
    .replace(/^\*\.\*$/, '*')
    .replace(/[$()+.[\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const pattern = new RegExp(`^${source}$`, 'iu');
  try {
    return fs
      .readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort();
  } catch (error) {
    if (systemCode(error) === 'ENOTDIR' || systemCode(error) === 'ENOENT') return [];
    throw diskError(error, `read ${quoted(folder)}`);
  }
}
