import { fromText, toText } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import { hasWildcard, type PathGlob, pathGlob, unusedGlobNote } from '../base/glob.js';
import type { JobOptions } from '../base/job.js';
import { normalised } from '../model/path.js';
import { type PathTree, ROOT } from '../model/path-tree.js';
import { hasOtherSpellings } from '../model/typed-path.js';
import type { ArchiveIndex } from './indexed/archive-index.js';
import { nodeAt, noSuchEntry } from './indexed/lookup.js';

/** Says which entries a person wants. */
export interface PathChoice {
  /**
   * Only these entries are chosen, with what lies beneath them. A path that names no entry may be a
   * glob.
   */
  readonly paths?: readonly string[] | undefined;
  /** The entries that these globs match are left out, with what lies beneath them. */
  readonly exclude?: readonly string[] | undefined;
}

/**
 * Says whether the meaning of a path depends on which entries there are, so that they must be known
 * first.
 */
export function needsWholeIndex({ paths = [] }: PathChoice): boolean {
  return paths.some((path) => hasWildcard(path) || hasOtherSpellings(fromText(path)));
}

interface Glob {
  readonly text: string;
  readonly matches: PathGlob;
  isUsed: boolean;
}

const [UNKNOWN, PASSED_OVER, CHOSEN, EXCLUDED] = [0, 1, 2, 3];

/** Says which nodes of a tree are wanted. The tree may still be growing. */
export class PathFilter {
  private readonly named = new Column(Uint8Array);
  /** Maps a folder to what holds for all that is in it. */
  private readonly folders = new Column(Uint8Array);
  /** Holds, by node, the paths at or beneath which no entry has been seen yet. */
  private readonly unseen = new Map<number, string>();
  private readonly globs: Glob[] = [];
  private exclusions: Glob[] = [];

  constructor(
    private readonly tree: PathTree,
    nodes: Iterable<number>,
  ) {
    for (const node of nodes) this.named.set(node, 1);
  }

  /** The index must be complete where `needsWholeIndex` says so. */
  static of(index: ArchiveIndex, { paths = [''], exclude = [] }: PathChoice): PathFilter {
    const filter = new PathFilter(index.tree, []);
    filter.exclusions = exclude.map(globOf);
    for (const path of paths) {
      const found = nodeAt(index, path);
      if (found === undefined && hasWildcard(path)) {
        filter.globs.push(globOf(path));
        continue;
      }
      const node = found ?? index.tree.add(normalised(fromText(path)));
      filter.named.set(node, 1);
      if (node !== ROOT) filter.unseen.set(node, path);
    }
    return filter;
  }

  includes(node: number, isFolder: boolean): boolean {
    if (isFolder || node === ROOT) return this.stateOfFolder(node) === CHOSEN;
    return this.judge(node, this.stateOfFolder(this.tree.parentOf(node)), false) === CHOSEN;
  }

  /**
   * Call this after the last entry. A path that matched nothing is an error, and such an exclusion
   * gets a note.
   */
  finish({ onNotice }: JobOptions): void {
    for (const { text } of this.exclusions.filter(({ isUsed }) => !isUsed)) {
      onNotice?.(unusedGlobNote(text));
    }
    const unused = this.globs.filter(({ isUsed }) => !isUsed).map(({ text }) => text);
    const missing = new Set([...this.unseen.values(), ...unused]);
    if (missing.size > 0) throw noSuchEntry([...missing]);
  }

  private stateOfFolder(folder: number): number {
    const { folders, tree } = this;
    if (folders.get(ROOT) === UNKNOWN) {
      folders.set(ROOT, this.named.get(ROOT) === 1 ? CHOSEN : PASSED_OVER);
    }
    const unknown: number[] = [];
    for (let at = folder; folders.get(at) === UNKNOWN; at = tree.parentOf(at)) unknown.push(at);
    for (const at of unknown.reverse()) {
      folders.set(at, this.judge(at, folders.get(tree.parentOf(at)), true));
    }
    return folders.get(folder);
  }

  private judge(node: number, inherited: number, isFolder: boolean): number {
    if (this.unseen.size > 0) this.unseen.delete(node);
    let isChosen = this.named.get(node) === 1;
    if (this.globs.length + this.exclusions.length > 0) {
      const path = toText(this.tree.pathOf(node));
      isChosen = anyMatches(this.globs, path, isFolder) || isChosen;
      if (anyMatches(this.exclusions, path, isFolder)) return EXCLUDED;
    }
    return isChosen && inherited !== EXCLUDED ? CHOSEN : inherited;
  }
}

function globOf(text: string): Glob {
  return { text, matches: pathGlob(text), isUsed: false };
}

/** Marks every glob that matches as used. */
function anyMatches(globs: readonly Glob[], path: string, isFolder: boolean): boolean {
  const matching = globs.filter(({ matches }) => matches(path, isFolder));
  for (const glob of matching) glob.isUsed = true;
  return matching.length > 0;
}
