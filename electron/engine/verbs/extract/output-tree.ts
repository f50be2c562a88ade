import type { Notice } from '../../../../shared/notice.js';
import {
  byteString,
  type ByteString,
  fromText,
  NO_NAME,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { diskError, systemCode } from '../../base/error.js';
import { type DiskTraits, probeDisk } from '../../io/attributes.js';
import { type DiskPath, diskPathIn, fs } from '../../io/disk.js';
import { joined, lastName, numbered } from '../../model/path.js';
import { PathTree, ROOT } from '../../model/path-tree.js';
import { acceptableName } from '../../model/windows-names.js';
import type { RollbackRecord } from './record.js';

/** What stands under a path that is not a folder, or will stand there once links are made. */
export type Leaf = 'none' | 'file' | 'link';
const LEAVES: readonly Leaf[] = ['none', 'file', 'link'];

/** Thrown for an entry that no name can bring onto this file system. */
export class Unplaceable extends Error {}

const REFUSALS: Readonly<Record<string, string>> = {
  EEXIST: 'Another entry has this name, or one that this disk cannot tell from it',
  ENAMETOOLONG: 'The name is too long for this disk',
  EINVAL: 'This disk does not allow the name',
  EILSEQ: 'This disk does not allow the name',
};

/**
 * The destination, and what this extraction has put where in it. It began empty, everything is
 * created exclusively, and things go only into folders made here; so no path passes through a link.
 */
export class OutputTree {
  /** The archive's own paths. On disk, some have other names. */
  readonly tree = new PathTree();
  readonly base: ByteString;

  private readonly folders = new Column(Uint8Array);
  private readonly leaves = new Column(Uint8Array);
  // A path can be both a folder and a file in an archive, so each may need a name of its own.
  private readonly folderNames = new Map<number, ByteString>();
  private readonly leafNames = new Map<number, ByteString>();
  private readonly lastNumbers = new Map<string, number>();
  private lastFolder = { node: ROOT, path: NO_NAME };
  private knownTraits: DiskTraits | undefined;

  constructor(
    folder: string,
    readonly record: RollbackRecord | undefined,
    readonly notify: (notice: Notice) => void,
  ) {
    this.base = fromText(folder);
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

  /** Has `create` make a file or link, under the entry's name or else under one that works. */
  makeLeaf<Result>(
    node: number,
    leaf: Leaf,
    create: (path: ByteString) => Result,
    isTaken?: (path: ByteString) => boolean,
  ): Result {
    const make = (path: ByteString): Result => {
      const result = create(path);
      this.setLeaf(node, leaf);
      if (lastName(path) !== this.tree.nameOf(node)) this.leafNames.set(node, lastName(path));
      return result;
    };
    return this.claim(node, make, isTaken);
  }

  /** Runs `action`, and reports the node as skipped if no name can bring it onto this disk. */
  unlessUnplaceable(node: number, action: () => unknown): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Unplaceable)) throw error;
      this.skip(node, error.message);
    }
  }

  skip(node: number, message: string): void {
    this.notify({ kind: 'skipped', path: toText(this.tree.pathOf(node)), message });
  }

  /** The disk is probed the first time that it matters. */
  get traits(): DiskTraits {
    let settle: (() => void) | undefined;
    this.knownTraits ??= probeDisk(this.base, (path) => {
      settle = this.record?.addFiles([{ path, size: 0, time: 0 }]);
    });
    settle?.();
    return this.knownTraits;
  }

  /** Only the file system knows which names it refuses or cannot tell apart, so it is asked. */
  private claim<Result>(
    node: number,
    create: (path: ByteString) => Result,
    isTaken?: (path: ByteString) => boolean,
  ): Result {
    const folder = this.folderPath(this.tree.parentOf(node));
    let stem = this.tree.nameOf(node);
    let reason: string | undefined;
    for (let name = stem; ;) {
      const path = joined(folder, name);
      let code = 'EEXIST';
      try {
        if (isTaken?.(path) !== true) {
          const result = create(path);
          if (reason !== undefined) this.noteRenaming(node, path, reason);
          return result;
        }
      } catch (error) {
        code = systemCode(error) ?? '';
        if (!(code in REFUSALS)) throw diskError(error, `write ${quotedName(path)}`);
      }
      reason ??= REFUSALS[code];
      if (code === 'EEXIST') name = this.nextNumbered(folder, stem);
      else name = stem = mended(stem, code);
    }
  }

  private nextNumbered(folder: ByteString, name: ByteString): ByteString {
    const number = (this.lastNumbers.get(joined(folder, name)) ?? 1) + 1;
    this.lastNumbers.set(joined(folder, name), number);
    return numbered(name, number);
  }

  private noteRenaming(node: number, path: ByteString, reason: string): void {
    const message = `${reason}, so it is called ${quotedName(lastName(path))}.`;
    this.notify({
      kind: 'renamed',
      path: toText(this.tree.pathOf(node)),
      newPath: toText(path),
      message,
    });
  }
}

/** Gives a name that the disk may accept, after it has refused this one with the error `code`. */
function mended(name: ByteString, code: string): ByteString {
  const isTooLong = code === 'ENAMETOOLONG';
  const better = numbered(isTooLong ? name : acceptableName(name), 1);
  if (better !== name) return better;
  throw new Unplaceable(
    isTooLong ? 'The path is too long for this system.' : `${REFUSALS[code] ?? code}.`,
  );
}
