import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { quoted } from '../../../../shared/visible-text.js';
import { diskError } from '../../base/error.js';
import { globPattern } from '../../base/glob.js';
import { isMacMetadata } from '../../checks/portability.js';
import { fs } from '../../io/disk.js';

export interface ExcludeOptions {
  /** Globs. Each is tried at every depth, and one that ends in a slash matches only folders. */
  readonly exclude?: readonly string[] | undefined;
  /** Leave out `.git`, and what `.gitignore` files list. */
  readonly gitignore?: boolean | undefined;
  /** Leave out what file managers leave behind, such as `.DS_Store` and `Thumbs.db`. */
  readonly excludeLitter?: boolean | undefined;
}

const LITTER =
  /^(?:thumbs\.db|ehthumbs\.db|desktop\.ini|\$recycle\.bin|\.directory|\.spotlight-v100|\.fseventsd|\.trashes|\.trash-\d+)$/i;

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

/** The `.gitignore` files in force in a folder, innermost first. */
export type IgnoreFiles = readonly IgnoreFile[];

function newRules(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

function relativePath(folder: string, source: string): string {
  return path.relative(folder, source).replaceAll(path.sep, '/');
}

/** An inner file can take back a folder that this one lists, and then its contents come back too. */
function admitting(file: IgnoreFile, folder: string): IgnoreFile {
  const relative = relativePath(file.folder, folder);
  if (!file.rules.ignores(`${relative}/`)) return file;
  const exception = `!/${relative.replace(/[\\*?[]/g, '\\$&')}/`;
  return { ...file, rules: newRules().add(file.rules).add([exception]) };
}

/** Decides what is left out of an archive. Paths here are text. */
export class Exclusions {
  private readonly globs: readonly { pattern: RegExp; onlyFolders: boolean }[];

  constructor(private readonly options: ExcludeOptions) {
    this.globs = (options.exclude ?? []).flatMap((glob) => {
      const bare = glob.replace(/^\.?\/|\/+$/g, '');
      if (bare === '') return [];
      const isAnchored = /^\.?\//.test(glob);
      const pattern = globPattern(isAnchored ? bare : `**/${bare}`);
      return { pattern, onlyFolders: glob.endsWith('/') };
    });
  }

  /** Those that an item inherits from the folders above it, up to the root of its repository. */
  above(source: string, name: string): IgnoreFiles {
    if (this.options.gitignore !== true) return [];
    const folders = [source];
    const isRepository = (folder: string): boolean => fs.existsSync(path.join(folder, '.git'));
    for (let folder = source; !isRepository(folder) && folder !== path.dirname(folder);) {
      folders.push((folder = path.dirname(folder)));
    }
    // Outside a repository, only the folders that the item's name passes through count.
    const count = folders.some(isRepository) ? Infinity : name.split('/').filter(Boolean).length;
    return folders
      .slice(1, 1 + count)
      .reduceRight<IgnoreFiles>((outer, folder) => this.within(folder, outer), []);
  }

  /** Those in force inside a folder that is being packed. */
  within(folder: string, inherited: IgnoreFiles): IgnoreFiles {
    if (this.options.gitignore !== true) return inherited;
    const outer = inherited.map((file) => admitting(file, folder));
    const file = path.join(folder, '.gitignore');
    try {
      if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() !== true) return outer;
      const rules = newRules().add(fs.readFileSync(file, 'utf8'));
      return [{ folder, rules }, ...outer];
    } catch (error) {
      throw diskError(error, `read ${quoted(file)}`);
    }
  }

  excludes(
    item: { source: string; name: string; isFolder: boolean },
    ignoreFiles: IgnoreFiles,
  ): boolean {
    const { source, name, isFolder } = item;
    const last = name.slice(name.lastIndexOf('/') + 1);
    if (this.options.excludeLitter === true && (isMacMetadata(last) || LITTER.test(last)))
      return true;
    if (
      this.globs.some(
        ({ pattern, onlyFolders }) => (isFolder || !onlyFolders) && pattern.test(name),
      )
    )
      return true;
    if (this.options.gitignore === true && last === '.git') return true;
    for (const { folder, rules } of ignoreFiles) {
      const relative = relativePath(folder, source);
      const { ignored, unignored } = rules.test(isFolder ? `${relative}/` : relative);
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
