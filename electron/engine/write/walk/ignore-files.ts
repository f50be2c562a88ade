// Applies `.gitignore` files as git does.
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { byteString, type ByteString, quotedName, toText } from '../../base/byte-string.js';
import { diskError } from '../../base/error.js';
import { childOf, fs, toDiskPath } from '../../io/disk.js';

interface IgnoreFile {
  readonly rules: Ignore;
  /**
   * Holds the way from the file's own folder to the one that the walk is in, with a slash after
   * each name.
   */
  readonly way: string;
}

/** Lists the `.gitignore` files in force in a folder, innermost first. */
export type IgnoreFiles = readonly IgnoreFile[];

function newRules(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

/**
 * Gives the ignore files that an item inherits from the folders above it, up to the root of its
 * repository.
 */
export function ignoreFilesAbove(source: ByteString, name: ByteString): IgnoreFiles {
  const folders = [source];
  const isRepository = (folder: ByteString): boolean =>
    fs.existsSync(toDiskPath(childOf(folder, '.git')));
  for (let folder = source; !isRepository(folder) && folder !== path.dirname(folder);) {
    folders.push((folder = byteString(path.dirname(folder))));
  }
  // Outside a repository, only the folders that the item's name passes through count.
  const count = isRepository(folders.at(-1) ?? source)
    ? Infinity
    : name.split('/').filter(Boolean).length;
  return folders.slice(1, 1 + count).reduceRight<IgnoreFiles>((outer, folder) => {
    try {
      return ignoreFilesIn(folder, path.basename(folder), outer);
    } catch (error) {
      throw diskError(error, `read ${quotedName(childOf(folder, '.gitignore'))}`);
    }
  }, []);
}

/** Gives the ignore files in force inside a folder, which its parent knows as `name`. */
export function ignoreFilesIn(folder: ByteString, name: string, outer: IgnoreFiles): IgnoreFiles {
  const inherited = outer.map((file) => entering(file, toText(byteString(name))));
  const file = toDiskPath(childOf(folder, '.gitignore'));
  if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() !== true) return inherited;
  return [{ rules: newRules().add(fs.readFileSync(file, 'utf8')), way: '' }, ...inherited];
}

/**
 * An inner file can take back a folder that this one lists, and then its contents come back too.
 */
function entering({ rules, way: before }: IgnoreFile, name: string): IgnoreFile {
  const way = `${before}${name}/`;
  if (!rules.ignores(way)) return { rules, way };
  const exception = `!/${way.replace(/[\\*?[]/g, '\\$&')}`;
  return { rules: newRules().add(rules).add([exception]), way };
}

export function isIgnored(files: IgnoreFiles, name: string, isFolder: boolean): boolean {
  for (const { rules, way } of files) {
    const { ignored, unignored } = rules.test(way + name + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
