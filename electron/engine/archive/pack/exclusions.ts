import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import { quoted } from '../../../../shared/visible-text.js';
import { isMacMetadata } from '../../checks/portability.js';
import { fs } from '../../disk.js';
import { diskError } from '../../error.js';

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

/** The `.gitignore` files in force in a folder, innermost first. */
export type IgnoreFiles = readonly { readonly folder: string; readonly rules: Ignore }[];

/** Decides what is left out of an archive. Paths here are text. */
export class Exclusions {
  private readonly globs: readonly { matches: (name: string) => boolean; onlyFolders: boolean }[];

  constructor(private readonly options: ExcludeOptions) {
    this.globs = (options.exclude ?? []).filter(Boolean).map((glob) => {
      const bare = glob.replace(/^\.?\/|\/+$/g, '');
      const isAnchored = /^\.?\//.test(glob);
      const matches = picomatch(isAnchored ? bare : `**/${bare}`, { dot: true, flags: 's' });
      return { matches, onlyFolders: glob.endsWith('/') };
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

  within(folder: string, outer: IgnoreFiles): IgnoreFiles {
    if (this.options.gitignore !== true) return outer;
    const file = path.join(folder, '.gitignore');
    try {
      if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() !== true) return outer;
      const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
        fs.readFileSync(file, 'utf8'),
      );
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
    if (this.globs.some(({ matches, onlyFolders }) => (isFolder || !onlyFolders) && matches(name)))
      return true;
    if (this.options.gitignore === true && last === '.git') return true;
    for (const { folder, rules } of ignoreFiles) {
      const relative = path.relative(folder, source).replaceAll(path.sep, '/');
      const { ignored, unignored } = rules.test(isFolder ? `${relative}/` : relative);
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
