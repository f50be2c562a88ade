import path from 'node:path';
import type { Notice } from '../../../../shared/notice.js';
import { byteString, type ByteString, fromText, toText } from '../../base/byte-string.js';
import { hasWildcard, type PathGlob, pathGlob, unusedGlobNote } from '../../base/glob.js';
import { isMacMetadata } from '../../checks/portability.js';
import { childOf, fs, toDiskPath } from '../../io/disk.js';
import { locationOf, typedIn } from '../../io/location.js';
import {
  folderOf,
  hasParentComponent,
  lastName,
  THIS_PLATFORM,
  withSlashes,
} from '../../model/path.js';
import { type IgnoreFiles, ignoreFilesAbove, ignoreFilesIn, isIgnored } from './ignore-files.js';
import type { PackItem } from './items.js';

export interface ExcludeOptions {
  /**
   * What these globs match is left out. Each is tried at every depth, and one that ends in a slash
   * matches only folders.
   */
  readonly exclude?: readonly string[] | undefined;
  /** Leaves out `.git`, and what `.gitignore` files list. */
  readonly gitignore?: boolean | undefined;
  /** Leaves out what file managers leave behind, such as `.DS_Store` and `Thumbs.db`. */
  readonly excludeLitter?: boolean | undefined;
}

const LITTER =
  /^(?:thumbs\.db|ehthumbs\.db|desktop\.ini|\$recycle\.bin|\.directory|\.spotlight-v100|\.fseventsd|\.trashes|\.trash-\d+)$/i;

/** Describes something that the walk has come to. */
interface Candidate {
  readonly source: ByteString;
  /** This differs from `source` for a link that is followed. */
  readonly target: ByteString;
  readonly name: ByteString;
  readonly isFolder: boolean;
}

type DiskGlob = (source: ByteString, isFolder: boolean) => boolean;

interface Pattern {
  readonly text: string;
  readonly matchesName: PathGlob;
  /** A pattern that is absolute, or that holds `..`, also names a place on disk. */
  readonly onDisk: readonly DiskGlob[];
  isUsed: boolean;
}

/** Decides what is left out of an archive. */
export class Exclusions {
  private readonly patterns: readonly Pattern[];
  private lastAbove: { key: string; files: IgnoreFiles } | undefined;

  constructor(
    private readonly options: ExcludeOptions,
    items: readonly PackItem[],
  ) {
    const bases = [...new Set(items.map(({ base }) => base ?? fromText('.')))];
    this.patterns = (options.exclude ?? []).map((text) => {
      const typed = withSlashes(fromText(text), THIS_PLATFORM);
      const isPath = path.isAbsolute(typed) || hasParentComponent(typed);
      return {
        text,
        matchesName: pathGlob(toText(typed).replace(/(?<=\/)(?:\.?\/)+/g, '')),
        onDisk: isPath ? bases.flatMap((base) => diskGlobs(base, typed)) : [],
        isUsed: false,
      };
    });
  }

  /** Gives the `.gitignore` files in force where an item lies. */
  above(source: ByteString, name: ByteString): IgnoreFiles {
    if (this.options.gitignore !== true) return [];
    // The neighbours in a long list share them, unless one is a repository itself.
    if (fs.existsSync(toDiskPath(childOf(source, '.git')))) return [];
    const key = name === '' ? '' : `${path.dirname(source)}\0${folderOf(name)}`;
    if (this.lastAbove?.key !== key)
      this.lastAbove = { key, files: ignoreFilesAbove(source, name) };
    return this.lastAbove.files;
  }

  /** Gives the ignore files in force inside a folder that is being packed. */
  within(source: ByteString, name: ByteString, outer: IgnoreFiles): IgnoreFiles {
    if (this.options.gitignore !== true) return outer;
    return ignoreFilesIn(source, lastName(name) || path.basename(source), outer);
  }

  /** For an item that was given, and not found by the walk, the folders in its name count too. */
  excludes(item: Candidate, ignoreFiles: IgnoreFiles, isGiven: boolean): boolean {
    if (item.name === '') return false;
    if (this.matchesPattern(item) || (isGiven && this.liesInExcluded(item))) return true;
    const last = toText(lastName(item.name));
    if (this.options.excludeLitter === true && (isMacMetadata(last) || LITTER.test(last)))
      return true;
    if (this.options.gitignore === true && last === '.git') return true;
    return isIgnored(ignoreFiles, last, item.isFolder);
  }

  /** Gives a note for each pattern that matched nothing. It must be asked after the walk. */
  notes(): Notice[] {
    return this.patterns.filter(({ isUsed }) => !isUsed).map(({ text }) => unusedGlobNote(text));
  }

  private liesInExcluded(item: Candidate): boolean {
    let { source, name } = item;
    while (this.patterns.length > 0 && (name = folderOf(name)) !== '') {
      source = byteString(path.dirname(source));
      if (this.matchesPattern({ source, target: source, name, isFolder: true })) return true;
    }
    return false;
  }

  private matchesPattern({ source, target, name, isFolder }: Candidate): boolean {
    let isMatch = false;
    for (const pattern of this.patterns) {
      const matches =
        pattern.matchesName(toText(name), isFolder) ||
        pattern.onDisk.some(
          (glob) => glob(source, isFolder) || (target !== source && glob(target, isFolder)),
        );
      if (matches) isMatch = pattern.isUsed = true;
    }
    return isMatch;
  }
}

/**
 * Gives tests for real paths. The pattern's leading folders are resolved as far as they exist, so
 * that brackets in the name of one, such as the working folder, stand for themselves.
 */
function diskGlobs(base: ByteString, typed: ByteString): DiskGlob[] {
  const names = typed.replace(/\/+$/, '').split('/');
  const slash = typed.endsWith('/') ? '/' : '';
  const globs: DiskGlob[] = [];
  for (let count = 1; count < names.length; count++) {
    const given = typedIn(base, byteString(`${names.slice(0, count).join('/')}/`));
    if (!fs.existsSync(toDiskPath(given))) break;
    const rest = byteString(names.slice(count).join('/'));
    const isLast = count === names.length - 1;
    if (!isLast && !hasWildcard(names[count] ?? '')) continue;
    const folder = childOf(locationOf(given), '');
    const glob = pathGlob(`/${toText(rest)}${slash}`);
    globs.push((source, isFolder) => {
      if (!source.startsWith(folder)) return false;
      const inner = withSlashes(byteString(source.slice(folder.length)), THIS_PLATFORM);
      return (inner === rest && (isFolder || slash === '')) || glob(toText(inner), isFolder);
    });
  }
  return globs;
}
