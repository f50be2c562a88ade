import { byteString, type ByteString, NO_NAME } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { Pace } from '../../base/job.js';
import { joined } from '../../model/path.js';
import { type PathTree, ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { NameRegister, objectionTo, portableName } from './portable-names.js';

interface NewName {
  readonly name: ByteString;
  /** Completes "It becomes …:". */
  readonly reason: string;
}

const UNNAMED = byteString('unnamed');

/**
 * Decides where everything lies in a portable copy: under one folder, with names that work
 * everywhere.
 */
export class PortableLayout {
  /** This folder is put around everything. It is empty where the archive has one of its own. */
  root = NO_NAME;
  /** Maps a node to its new name. What lies in a renamed folder follows it, and is not listed. */
  readonly renamed = new Map<number, NewName>();
  /**
   * Maps an entry to its new name, for the files and links that have a folder's name or none at
   * all.
   */
  readonly displaced = new Map<number, NewName>();

  private readonly tree: PathTree;

  constructor(private readonly index: ArchiveIndex) {
    this.tree = index.tree;
  }

  /** Finds a place for each of the entries that the copy keeps. */
  async arrange(kept: Iterable<number>, rootName: ByteString, pace: Pace): Promise<void> {
    const { index, tree } = this;
    const isFolder = new Column(Uint8Array);
    const isUsed = new Column(Uint8Array);
    const files: number[] = [];
    for (const entry of kept) {
      if (pace.due()) await pace.pause();
      const node = index.pathNodeOf(entry);
      if (index.entries.typeOf(entry) === 'directory') isFolder.set(node, 1);
      else files.push(entry);
      for (let at = node; at !== ROOT && isUsed.get(at) === 0; at = tree.parentOf(at)) {
        isUsed.set(at, 1);
        isFolder.set(tree.parentOf(at), 1);
      }
    }
    isFolder.set(ROOT, 1);

    // Names that are fine are reserved first, so that none has to make way for a mended one.
    const register = new NameRegister();
    const faulty: number[] = [];
    const tops: number[] = [];
    for (let node = ROOT + 1; node < tree.size; node++) {
      if (pace.due()) await pace.pause();
      if (isUsed.get(node) === 0) continue;
      const [folder, name] = [tree.parentOf(node), tree.nameOf(node)];
      if (folder === ROOT) tops.push(node);
      if (objectionTo(name) !== undefined || !register.reserve(folder, name)) faulty.push(node);
    }
    for (const node of faulty) {
      if (pace.due()) await pace.pause();
      const name = tree.nameOf(node);
      const reason = objectionTo(name) ?? 'the name collides on macOS and Windows';
      this.renamed.set(node, { name: register.claim(tree.parentOf(node), name), reason });
    }

    let hasOwnRoot = tops.length <= 1 && tops.every((node) => isFolder.get(node) === 1);
    for (const entry of files) {
      const node = index.pathNodeOf(entry);
      if (isFolder.get(node) === 0) continue;
      const folder = tree.parentOf(node);
      if (folder === ROOT) hasOwnRoot = false;
      this.displaced.set(entry, {
        name: register.claim(folder, node === ROOT ? UNNAMED : tree.nameOf(node)),
        reason: node === ROOT ? 'it has no name' : 'other entries use its name as a folder',
      });
    }
    this.root = hasOwnRoot ? NO_NAME : portableName(rootName);
  }

  nameOf(node: number): ByteString {
    return this.renamed.get(node)?.name ?? this.tree.nameOf(node);
  }

  pathOfNode(node: number): ByteString {
    const names: string[] = [];
    for (let at = node; at !== ROOT; at = this.tree.parentOf(at)) names.push(this.nameOf(at));
    return joined(this.root, byteString(names.reverse().join('/')));
  }

  pathOfEntry(entry: number): ByteString {
    const node = this.index.pathNodeOf(entry);
    const name = this.displaced.get(entry)?.name;
    if (name === undefined) return this.pathOfNode(node);
    return joined(this.pathOfNode(this.tree.parentOf(node)), name);
  }
}
