import { Column } from '../../../engine/base/index.js';
import { ROOT } from '../../../engine/model/index.js';
import type { NameKeys } from './name-keys.js';
import { NamePattern } from './name-pattern.js';
import type { TreeSource } from './tree-source.js';

/** Keys are searched as strings of this many, which is far quicker than one by one. */
const BATCH = 4096;

/** Finds the nodes that match what the user typed, and the folders above them. */
export class NameFilter {
  matches = 0;
  /** These folders have a match somewhere beneath them. */
  readonly folders: number[] = [];

  private readonly matched = new Column(Uint8Array);
  private readonly shownChildren = new Column(Uint32Array);
  private tested = ROOT;
  private readonly pattern: NamePattern;
  private lastFolder = { node: ROOT, path: '/' };

  constructor(
    readonly text: string,
    private readonly source: TreeSource,
    private readonly keys: NameKeys,
  ) {
    this.pattern = new NamePattern(text);
  }

  isMatch(node: number): boolean {
    return this.matched.get(node) === 1;
  }

  readonly isShown = (node: number): boolean =>
    this.isMatch(node) || this.shownChildrenOf(node) > 0;

  shownChildrenOf(folder: number): number {
    return this.shownChildren.get(folder);
  }

  /** Tests the nodes that are new. */
  catchUp(): void {
    this.keys.catchUp();
    const { pool } = this.keys;
    const { pattern, source } = this;
    let node = this.tested + 1;
    const folderPath = (): string => this.folderPathOf(node);
    while (node <= pool.count) {
      const last = Math.min(node + BATCH, pool.count);
      const base = pool.endOf(node - 1);
      const test = pattern.within(
        pool.bytes.toString('latin1', base, pool.endOf(last)),
        folderPath,
      );
      for (let start = 0, end; node <= last; node++, start = end) {
        end = pool.endOf(node) - base;
        if (!test(start, end) || !source.has(node)) continue;
        if (!pattern.wantsFolders || source.isFolder(node)) this.add(node);
      }
    }
    this.tested = pool.count;
  }

  /** Gives the path of a node's folder, with a slash at either end. */
  private folderPathOf(node: number): string {
    const folder = this.source.parentOf(node);
    if (folder !== this.lastFolder.node) {
      let path = '/';
      for (let at = folder; at !== ROOT; at = this.source.parentOf(at)) {
        path = `/${this.keys.pool.get(at)}${path}`;
      }
      this.lastFolder = { node: folder, path };
    }
    return this.lastFolder.path;
  }

  private add(node: number): void {
    let isNew = this.shownChildrenOf(node) === 0;
    this.matched.set(node, 1);
    this.matches++;
    for (let at = node; isNew && at !== ROOT;) {
      at = this.source.parentOf(at);
      const earlier = this.shownChildrenOf(at);
      this.shownChildren.set(at, earlier + 1);
      if (earlier === 0) this.folders.push(at);
      isNew = earlier === 0 && !this.isMatch(at);
    }
  }
}
