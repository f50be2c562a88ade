import type { Notice } from '../../../../shared/notice.js';
import { byteString, type ByteString, toText } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { StringPool } from '../../base/string-pool.js';
import type { Header } from '../../model/header.js';
import { folderOf, lastName } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { MergedTree } from './merged-tree.js';

/** Linux follows as many in one path. */
const MOST_LINKS = 40;
const MOST_NOTICES = 100;

const FOLDER = 1;
const UNSETTLED_LINK = 2;

/**
 * Says which symlinks among a path's folders are followed. The old ones are those of lower layers.
 */
type Following = 'no-links' | 'old-links' | 'all-links';

export interface Found {
  readonly slot: number;
  /** Says whether a symlink was followed on the way, so that the slot has another path. */
  readonly isDiverted: boolean;
}

/**
 * Finds where a path leads in a merged tree. A layer that writes `lib/x` over a lower layer's link
 * `lib` means the folder that the link leads to, as it would on a disk. Where the link leads
 * outside or round in a circle, or is of the same layer, the entry stays beneath it for the checks
 * to refuse.
 */
export class MergedPaths {
  // The next columns are looked up by position.
  private readonly kinds = new Column(Uint8Array);
  private readonly targetIds = new Column(Uint32Array);
  private readonly targets = new StringPool();

  /** Neighbours in a layer nearly always share their folder. */
  private last: (Found & { readonly folder: ByteString }) | undefined;
  /** Maps some of the folders that were diverted to where they led. */
  private readonly diversions = new Map<ByteString, ByteString>();

  /** In a whole file system, an absolute target starts at the top, and `..` stops there. */
  constructor(
    private readonly tree: MergedTree,
    private readonly isFileSystem: boolean,
  ) {}

  /**
   * Takes note of what an entry is. `origin` is the entry itself, unless it is a settled hard link.
   */
  note(position: number, { type, linkTarget }: Header, origin: number): void {
    if (origin !== position) this.targetIds.set(position, this.targetIds.get(origin));
    else if (type === 'symlink') this.targetIds.set(position, this.targets.add(linkTarget));
    else if (type === 'directory') this.kinds.set(position, FOLDER);
    else if (type === 'hardlink') this.kinds.set(position, UNSETTLED_LINK);
  }

  canBeLinked(position: number): boolean {
    return this.kinds.get(position) === 0;
  }

  /** Forgets the last folder. It must be called when anything but `claim` has changed the tree. */
  forgetFolder(): void {
    this.last = undefined;
  }

  /** Gives the slot for a new entry, and makes the folders above it. Paths must be normalised. */
  claim(path: ByteString): Found {
    if (path === '') return { slot: ROOT, isDiverted: false };
    const folder = folderOf(path);
    if (this.last?.folder !== folder) {
      const real = this.resolve(folder, 'old-links');
      if (real !== folder && this.diversions.size < MOST_NOTICES) this.diversions.set(folder, real);
      const slot = this.claimAsWritten(real);
      this.makeWay(slot);
      this.last = { folder, slot, isDiverted: real !== folder };
    }
    const { slot, isDiverted } = this.last;
    return { slot: this.tree.claim(slot, lastName(path)), isDiverted };
  }

  claimAsWritten(path: ByteString): number {
    return namesIn(path).reduce((folder, name) => {
      this.makeWay(folder);
      return this.tree.claim(folder, name);
    }, ROOT);
  }

  /** The last name of the path is not followed. */
  find(path: ByteString, following: Following): Found | undefined {
    const folder = this.findFolder(folderOf(path), following);
    const slot = folder && this.tree.find(folder.slot, lastName(path));
    return folder && slot !== undefined ? { ...folder, slot } : undefined;
  }

  findFolder(path: ByteString, following: Following): Found | undefined {
    const real = following === 'no-links' ? path : this.resolve(path, following);
    let slot: number | undefined = ROOT;
    for (const name of namesIn(real)) {
      if ((slot = this.tree.find(slot, name)) === undefined) return undefined;
    }
    return { slot, isDiverted: real !== path };
  }

  notices(): Notice[] {
    return Array.from(this.diversions, ([folder, real]) => ({
      kind: 'note',
      path: toText(folder),
      message: `A link in an earlier archive leads from here to “${toText(real) || '.'}”, so what a later one stores here is there.`,
    }));
  }

  /** A folder takes the place of a lower layer's file, even if no entry of its own says so. */
  private makeWay(slot: number): void {
    const position = this.tree.entryAt(slot);
    if (position === undefined || !this.tree.isOld(position)) return;
    if (this.isPlainFile(position)) this.tree.removeEntry(slot, 'replaced');
  }

  private isPlainFile(position: number): boolean {
    return this.kinds.get(position) !== FOLDER && this.targetIds.get(position) === 0;
  }

  /** Gives the path without the symlinks in it, or as it is where they lead to no folder inside. */
  private resolve(path: ByteString, following: Following): ByteString {
    const { tree, isFileSystem } = this;
    if (this.targets.count === 0) return path;
    const ahead = namesIn(path).reverse();
    const behind: { name: string; slot: number | undefined }[] = [];
    let links = 0;
    for (let name; (name = ahead.pop()) !== undefined;) {
      if (name === '' || name === '.') continue;
      if (name === '..') {
        if (behind.pop() === undefined && !isFileSystem) return path;
        continue;
      }
      const parent = behind.length === 0 ? ROOT : behind.at(-1)?.slot;
      const slot = parent === undefined ? undefined : tree.find(parent, name);
      const position = slot === undefined ? undefined : tree.entryAt(slot);
      if (position === undefined || this.targetIds.get(position) === 0) {
        if (links > 0 && position !== undefined && this.isPlainFile(position)) return path;
        behind.push({ name, slot });
        continue;
      }
      // A later layer often makes anew a link that the first one leads through.
      if (following === 'old-links' && links === 0 && !tree.isOld(position)) return path;
      const target = this.targets.get(this.targetIds.get(position));
      const isAbsolute = target.startsWith('/');
      if (++links > MOST_LINKS || target === '' || (isAbsolute && !isFileSystem)) return path;
      if (isAbsolute) behind.length = 0;
      ahead.push(...target.split('/').reverse());
    }
    return links === 0 ? path : byteString(behind.map(({ name }) => name).join('/'));
  }
}

function namesIn(path: ByteString): string[] {
  return path === '' ? [] : path.split('/');
}
