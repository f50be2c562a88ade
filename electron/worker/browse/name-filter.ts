import picomatch from 'picomatch';
import { Column } from '../../engine/column.js';
import { ROOT } from '../../engine/path-tree.js';
import { byteString, fromText, toText } from '../../engine/tar/name.js';
import { type NameKeys, plain } from './name-keys.js';
import type { TreeSource } from './tree-source.js';

/** Keys are searched as strings of this many, which is far quicker than one by one. */
const BATCH = 4096;
const GLOB_MARKS = /[*?]|\[.+\]|\{.*,.*\}/;

/**
 * The nodes that match what the user typed, and the folders above them. Plain text matches any
 * part of a name, and a glob the whole of it. With a slash, either is about the end of the path.
 */
export class NameFilter {
  matches = 0;
  /** Those with a match somewhere beneath them. */
  readonly folders: number[] = [];

  private readonly matched = new Column(Uint8Array);
  private readonly shownChildren = new Column(Uint32Array);
  private tested = ROOT;
  /** In the form of a key. */
  private readonly literal: string;
  private readonly glob: RegExp | undefined;
  private readonly isAboutPath: boolean;
  private readonly wantsFolders: boolean;
  private lastFolder = { node: ROOT, path: '/' };

  constructor(
    readonly text: string,
    private readonly source: TreeSource,
    private readonly keys: NameKeys,
  ) {
    const pattern = plain(text)
      .replace(/^\.\//, '/')
      .replace(/(?<=.)\/$/, '');
    this.wantsFolders = text.length > 1 && text.endsWith('/');
    this.isAboutPath = pattern.includes('/');
    this.literal = fromText(pattern);
    if (!GLOB_MARKS.test(pattern)) return;
    const glob = this.isAboutPath && !pattern.startsWith('/') ? `**/${pattern}` : pattern;
    this.glob = picomatch.makeRe(glob, { dot: true, windows: false, nonegate: true, flags: 's' });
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
    const { literal, source } = this;
    const ownPart = literal.slice(literal.lastIndexOf('/') + 1);
    while (this.tested < pool.count) {
      const last = Math.min(this.tested + BATCH, pool.count);
      const base = pool.endOf(this.tested);
      const batch = pool.bytes.toString('latin1', base, pool.endOf(last));
      let found = -1;
      for (let node = this.tested + 1, start = 0; node <= last; node++) {
        const end = pool.endOf(node) - base;
        const key = batch.slice(start, end);
        if (found < start) found = (batch.indexOf(ownPart, start) + 1 || Infinity) - 1;
        // A name such as `[id].tsx` is found by its text, although that reads as a glob.
        const isMatch =
          (found + ownPart.length <= end && this.hasLiteral(node, key)) || this.fitsGlob(node, key);
        if (isMatch && source.has(node) && (!this.wantsFolders || source.isFolder(node))) {
          this.add(node);
        }
        start = end;
      }
      this.tested = last;
    }
  }

  /** For a key that has the literal's last component in it. */
  private hasLiteral(node: number, key: string): boolean {
    if (!this.isAboutPath) return true;
    const cut = this.literal.lastIndexOf('/') + 1;
    return (
      key.startsWith(this.literal.slice(cut)) &&
      this.folderPathOf(node).endsWith(this.literal.slice(0, cut))
    );
  }

  private fitsGlob(node: number, key: string): boolean {
    if (this.glob === undefined) return false;
    const subject = this.isAboutPath ? this.folderPathOf(node) + key : key;
    return this.glob.test(toText(byteString(subject)));
  }

  /** With a slash at either end. */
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
    let isNew = !this.isShown(node);
    this.matched.set(node, 1);
    this.matches++;
    for (let at = node; isNew && at !== ROOT;) {
      at = this.source.parentOf(at);
      isNew = !this.isShown(at);
      if (this.shownChildrenOf(at) === 0) this.folders.push(at);
      this.shownChildren.add(at, 1);
    }
  }
}
