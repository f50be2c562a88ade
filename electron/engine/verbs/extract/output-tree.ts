import type { Notice } from '../../../../shared/notice.js';
import {
  byteString,
  type ByteString,
  NO_NAME,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { diskError } from '../../base/error.js';
import { canMakeSymlinks, type DiskTraits, probeDisk } from '../../io/disk-traits.js';
import { type DiskPath, diskPathIn, fs } from '../../io/disk.js';
import { folded, joined, lastName, numbered } from '../../model/path.js';
import { PathTree, ROOT } from '../../model/path-tree.js';
import type { RollbackRecord } from './record.js';
import {
  isNeverTried,
  NAME_REFUSALS,
  type NameRefusal,
  plainerName,
  refusalBehind,
} from './refused-names.js';
import type { Shortfall, Unrestored } from './unrestored.js';

/**
 * Says what stands under a path that is not a folder, or will stand there once links are made. A
 * pipe or a device counts as a file.
 */
export type Leaf = 'none' | 'file' | 'link';
const LEAVES: readonly Leaf[] = ['none', 'file', 'link'];

/** This is thrown for an entry that no name can bring onto this file system. */
export class Unplaceable extends Error {}

/**
 * Tracks the destination, and what this extraction has put where in it. It began empty, everything
 * is created exclusively, and things go only into folders made here; so no path passes through a
 * link.
 */
export class OutputTree {
  /** The tree has the archive's own paths. On disk, some have other names. */
  readonly tree = new PathTree();

  private readonly folders = new Column(Uint8Array);
  private readonly leaves = new Column(Uint8Array);
  // A path can be both a folder and a file in an archive, so each may need a name of its own.
  private readonly folderNames = new Map<number, ByteString>();
  private readonly leafNames = new Map<number, ByteString>();
  private readonly lastNumbers = new Map<string, number>();
  /** These names were changed in some folder, for this reason. */
  private readonly renamed = new Map<string, NameRefusal>();
  private lastFolder = { node: ROOT, path: NO_NAME };
  private knownTraits: DiskTraits | undefined;

  constructor(
    readonly base: ByteString,
    readonly record: RollbackRecord | undefined,
    readonly notify: (notice: Notice) => void,
    readonly unrestored: Unrestored,
  ) {
    this.folders.set(ROOT, 1);
  }

  isFolder(node: number): boolean {
    return this.folders.get(node) === 1;
  }

  leafAt(node: number): Leaf {
    return LEAVES[this.leaves.get(node)] ?? 'none';
  }

  setLeaf(node: number, leaf: Leaf): void {
    this.leaves.set(node, LEAVES.indexOf(leaf));
    if (leaf === 'none') this.leafNames.delete(node);
  }

  get hasRenamed(): boolean {
    return this.renamed.size > 0;
  }

  /**
   * Says whether this disk could not hold the name in some folder, where another disk could have.
   */
  isRefusedName(name: string): boolean {
    const refusal = this.renamed.get(name);
    return refusal !== undefined && (refusal !== 'taken' || this.traits.ignoresCase);
  }

  /** All paths here are relative to the destination. */
  folderPath(node: number): ByteString {
    if (node !== this.lastFolder.node) {
      const names: string[] = [];
      for (let at = node; at !== ROOT; at = this.tree.parentOf(at))
        names.push(this.folderNames.get(at) ?? this.tree.nameOf(at));
      this.lastFolder = { node, path: byteString(names.reverse().join('/')) };
    }
    return this.lastFolder.path;
  }

  leafPath(node: number): ByteString {
    return joined(
      this.folderPath(this.tree.parentOf(node)),
      this.leafNames.get(node) ?? this.tree.nameOf(node),
    );
  }

  onDisk(path: ByteString): DiskPath {
    return diskPathIn(this.base, path);
  }

  /** The parent must have been made. */
  makeFolder(node: number, mode: number): void {
    const path = this.claim(node, (candidate) => {
      this.record?.add([['folder', candidate]]);
      fs.mkdirSync(this.onDisk(candidate), mode);
      return candidate;
    });
    this.folders.set(node, 1);
    if (lastName(path) !== this.tree.nameOf(node)) this.folderNames.set(node, lastName(path));
  }

  forgetFolder(node: number): void {
    this.folders.set(node, 0);
    this.folderNames.delete(node);
    this.lastFolder = { node: ROOT, path: NO_NAME };
  }

  /**
   * Has `create` make a file or link, under the entry's name or else under one that works. It gives
   * false if it made nothing.
   */
  makeLeaf<Result>(
    node: number,
    leaf: Leaf,
    create: (path: ByteString) => Result,
    isTaken?: (path: ByteString) => boolean,
  ): Result {
    const make = (path: ByteString): Result => {
      const result = create(path);
      if (result === false) return result;
      this.setLeaf(node, leaf);
      if (lastName(path) !== this.tree.nameOf(node)) this.leafNames.set(node, lastName(path));
      return result;
    };
    return this.claim(node, make, isTaken);
  }

  /**
   * Runs `action`, and says whether it worked. If no name can bring the node onto this disk, it is
   * skipped.
   */
  async unlessUnplaceable(node: number, action: () => unknown): Promise<boolean> {
    try {
      await action();
      return true;
    } catch (error) {
      if (!(error instanceof Unplaceable)) throw error;
      this.skip(node, error.message);
      return false;
    }
  }

  /** Takes note of what could not be restored for one node. */
  fallShort(node: number, shortfalls: readonly Shortfall[]): void {
    if (shortfalls.length === 0) return;
    const hadTimes = !this.unrestored.has('time');
    this.unrestored.add(() => this.tree.pathOf(node), shortfalls);
    if (hadTimes && this.unrestored.has('time')) this.record?.add([['untimed']]);
  }

  skip(node: number, message: string): void {
    this.notify({ kind: 'skipped', path: toText(this.tree.pathOf(node)), message });
  }

  /** The disk is probed the first time that it matters. */
  get traits(): DiskTraits {
    this.knownTraits ??= probeDisk(this.base, (name) => this.record?.add([['probe', name]]));
    return this.knownTraits;
  }

  canMakeSymlinks(): boolean {
    return canMakeSymlinks(this.base, (name) => this.record?.add([['probe', name]]));
  }

  /** Only the file system knows which names it refuses or cannot tell apart, so it is asked. */
  private claim<Result>(
    node: number,
    create: (path: ByteString) => Result,
    isTaken?: (path: ByteString) => boolean,
  ): Result {
    const folder = this.folderPath(this.tree.parentOf(node));
    let stem = this.tree.nameOf(node);
    let firstRefusal: NameRefusal | undefined;
    for (let name = stem; ;) {
      const path = joined(folder, name);
      let refusal: NameRefusal | undefined;
      let cause: unknown;
      try {
        if (isNeverTried(name)) refusal = 'not-allowed';
        else if (isTaken?.(path) === true) refusal = 'taken';
        else {
          const result = create(path);
          if (firstRefusal !== undefined && result !== false)
            this.noteRenaming(node, path, firstRefusal);
          return result;
        }
      } catch (error) {
        cause = error;
        refusal = refusalBehind(error, joined(this.base, path));
      }
      firstRefusal ??= refusal;
      if (refusal === 'taken') {
        name = this.nextNumbered(folder, stem);
        continue;
      }
      const plainer = refusal && plainerName(stem, refusal);
      if (plainer !== undefined) name = stem = plainer;
      else if (refusal === undefined || refusal === 'unclear')
        throw diskError(cause, `write ${quotedName(joined(folder, this.tree.nameOf(node)))}`);
      else throw new Unplaceable(`${NAME_REFUSALS[refusal]}.`);
    }
  }

  /** Names that differ only in case share their numbers, so that none is tried twice. */
  private nextNumbered(folder: ByteString, name: ByteString): ByteString {
    const key = joined(folder, folded(name));
    const number = (this.lastNumbers.get(key) ?? 1) + 1;
    this.lastNumbers.set(key, number);
    return numbered(name, number);
  }

  private noteRenaming(node: number, path: ByteString, refusal: NameRefusal): void {
    this.renamed.set(this.tree.nameOf(node), refusal);
    const message = `${NAME_REFUSALS[refusal]}, so it is called ${quotedName(lastName(path))}.`;
    this.notify({
      kind: 'renamed',
      path: toText(this.tree.pathOf(node)),
      newPath: toText(path),
      message,
    });
  }
}
