// Finds what the system means by a path. `path.resolve` does not: it takes `link/..` for the link's
// own folder, and it spoils a working folder whose name is not UTF-8.
import path from 'node:path';
import { byteString, type ByteString } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { childOf, realPath } from './disk.js';

/** Gives the path that `given` stands for when it is typed in the folder `base`. */
export function typedIn(base: ByteString, given: ByteString): ByteString {
  return base === '' || base === '.' || path.parse(given).root !== ''
    ? given
    : childOf(base, given);
}

/**
 * Gives the real path of what `given` names. A symlink at its end is not followed, unless a slash
 * or a dot comes after it. A path that leads nowhere stays as it is, and fails when it is used.
 */
export function locationOf(given: ByteString): ByteString {
  return new Locator().locate(given);
}

/**
 * Finds many locations. Neighbours in a list mostly share their folder, which is then resolved
 * once.
 */
export class Locator {
  private folder: ByteString | undefined;
  private realFolder = byteString('');

  locate(given: ByteString): ByteString {
    const lastSeparator = Math.max(given.lastIndexOf('/'), given.lastIndexOf(path.sep));
    // On Windows, `D:a` has a folder but no separator.
    const cut = lastSeparator < 0 ? path.parse(given).root.length : lastSeparator + 1;
    const name = given.slice(cut);
    const folder = byteString(given.slice(0, cut) || '.');
    try {
      if (/^\.{0,2}$/.test(name)) return realPath(given);
      if (folder !== this.folder) [this.realFolder, this.folder] = [realPath(folder), folder];
      return childOf(this.realFolder, name);
    } catch (error) {
      if (systemCode(error) === undefined) throw error;
      return given;
    }
  }
}
