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
import { fs, toDiskPath } from '../../io/disk.js';
import type { Header } from '../../model/header.js';
import { joined, lastName, numbered } from '../../model/path.js';
import { PathTree, ROOT } from '../../model/path-tree.js';
import { acceptableName } from '../../model/windows-names.js';
import type { RollbackRecord } from './record.js';

/** What stands under a path that is not a folder, or will stand there once links are made. */
export type Leaf = 'none' | 'file' | 'link';
const LEAVES: readonly Leaf[] = ['none', 'file', 'link'];

/** What the destination's file system does. */
export interface DiskTraits {
  /** The permission bits that the umask lets through. */
  readonly allowedMode: number;
  readonly ignoresCase: boolean;
}

/** Thrown for an entry that no name can bring onto this file system. */
export class Unplaceable extends Error {}

const REFUSALS: Readonly<Record<string, string>> = {
  EEXIST: 'Another entry has this name, or one that this disk cannot tell from it',
  ENAMETOOLONG: 'The name is too long for this disk',
  EINVAL: 'This disk does not allow the name',
  EILSEQ: 'This disk does not allow the name',
};

/** JavaScript's own range of dates. File systems clamp further by themselves. */
const FURTHEST_SECONDS = 8.64e12;

/** An entry's time in seconds, aimed at the middle of its microsecond, since Node cuts it to one. */
export function timeOf({ mtime, mtimeNanos }: Header): number {
  const fraction = mtimeNanos === 0 ? 0 : (Math.floor(mtimeNanos / 1000) + 0.5) / 1e6;
  return Math.max(-FURTHEST_SECONDS, Math.min(mtime + fraction, FURTHEST_SECONDS));
}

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

  /** Relative to the destination, as are all paths here. */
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

  onDisk(path: ByteString): string | Buffer {
    return toDiskPath(joined(this.base, path));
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
  makeLeaf<Result>(node: number, leaf: Leaf, create: (path: ByteString) => Result): Result {
    return this.claim(node, (path) => {
      const result = create(path);
      this.setLeaf(node, leaf);
      if (lastName(path) !== this.tree.nameOf(node)) this.leafNames.set(node, lastName(path));
      return result;
    });
  }

  skip(node: number, message: string): void {
    this.notify({ kind: 'skipped', path: toText(this.tree.pathOf(node)), message });
  }

  /** Found out by making a file, the first time it matters. */
  get traits(): DiskTraits {
    if (this.knownTraits !== undefined) return this.knownTraits;
    const name = `.tarsier-\u00e9${Math.random().toString(36).slice(2)}`;
    const exists = (spelling: string): boolean => fs.existsSync(this.onDisk(fromText(spelling)));
    const settle = this.record?.addFiles([{ path: fromText(name), size: 0, time: 0 }]);
    fs.writeFileSync(this.onDisk(fromText(name)), '', { flag: 'wx', mode: 0o777 });
    this.knownTraits = {
      allowedMode: fs.lstatSync(this.onDisk(fromText(name))).mode & 0o777,
      ignoresCase: exists(name.toUpperCase()) || exists(name.normalize('NFD')),
    };
    fs.unlinkSync(this.onDisk(fromText(name)));
    settle?.();
    return this.knownTraits;
  }

  /** Only the file system knows which names it refuses or cannot tell apart, so it is asked. */
  private claim<Result>(node: number, create: (path: ByteString) => Result): Result {
    const folder = this.folderPath(this.tree.parentOf(node));
    let stem = this.tree.nameOf(node);
    let name = stem;
    let reason: string | undefined;
    for (;;) {
      const path = joined(folder, name);
      try {
        const result = create(path);
        if (reason !== undefined) {
          const message = `${reason}, so it is called ${quotedName(name)}.`;
          this.notify({
            kind: 'renamed',
            path: toText(this.tree.pathOf(node)),
            newPath: toText(path),
            message,
          });
        }
        return result;
      } catch (error) {
        const code = systemCode(error) ?? '';
        const refusal = REFUSALS[code];
        if (refusal === undefined) throw diskError(error, `write ${quotedName(path)}`);
        reason ??= refusal;
        if (code === 'EEXIST') {
          const key = joined(folder, stem);
          const number = (this.lastNumbers.get(key) ?? 1) + 1;
          this.lastNumbers.set(key, number);
          name = numbered(stem, number);
          continue;
        }
        const better = numbered(code === 'ENAMETOOLONG' ? stem : acceptableName(stem), 1);
        if (better === stem)
          throw new Unplaceable(
            code === 'ENAMETOOLONG' ? 'The path is too long for this system.' : `${refusal}.`,
          );
        name = stem = better;
      }
    }
  }
}
