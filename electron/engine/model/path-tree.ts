import { formatCount } from '../../../shared/format.js';
import { appLimit } from '../base/app-limit.js';
import { byteString, type ByteString } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import { TarsierError } from '../base/error.js';
import { jsonPart, readJson, type SavedParts, type Storable } from '../base/storable.js';
import { grownForNames } from '../base/string-pool.js';

/** The empty path has this node. */
export const ROOT = 0;

const MOST_PATHS = appLimit('paths');

/**
 * Gives each path, and each folder above it, a small number, at about 25 bytes a node plus its own
 * name. Parents get lower numbers than their children. Facts about nodes go in `Column`s.
 * Paths must be normalised: no empty components.
 */
export class PathTree implements Storable {
  /** Counts the nodes, the root included. */
  size = 1;

  /** An archive cannot aim its names at one slot of a table whose hash it cannot predict. */
  private seed = Math.floor(Math.random() * 2 ** 32) | 0;
  private readonly parents = new Column(Uint32Array);
  /** A node's name begins where the previous node's ends. */
  private readonly nameEnds = new Column(Uint32Array);
  private names = Buffer.allocUnsafeSlow(4096);
  /**
   * This is a hash table with open addressing. A slot is a node followed by its hash, so that a
   * probe touches one place in memory. The root is nobody's child, so its number marks a free slot.
   */
  private slots = new Uint32Array(512);
  // Neighbours in an archive nearly always share their folder.
  private lastFolder = '';
  private lastFolderNode = ROOT;
  // All who share a tree ask for the same path in turn.
  private lastPath = '';
  private lastNode = ROOT;

  /** Gives the node of `path`, and makes it if need be. */
  add(path: ByteString): number {
    if (path !== this.lastPath) this.lastNode = this.addPath(path);
    this.lastPath = path;
    return this.lastNode;
  }

  find(path: ByteString): number | undefined {
    let node: number | undefined = ROOT;
    for (const name of path === '' ? [] : path.split('/')) {
      node = this.findChild(node, name);
      if (node === undefined) break;
    }
    return node;
  }

  findChild(parent: number, name: string): number | undefined {
    const node = this.slots[this.slotOf(parent, name, hashOf(this.seed, parent, name))];
    return node === ROOT ? undefined : node;
  }

  addChild(parent: number, name: string): number {
    const hash = hashOf(this.seed, parent, name);
    const slot = this.slotOf(parent, name, hash);
    const found = this.slots[slot] ?? ROOT;
    if (found !== ROOT) return found;

    const node = this.append(parent, name);
    this.slots[slot] = node;
    this.slots[slot + 1] = hash;
    if (this.size * 3 > this.slots.length) this.growSlots();
    return node;
  }

  /** Adds another node with the same parent and name, which no lookup finds. */
  addTwin(node: number): number {
    return this.append(this.parentOf(node), this.nameOf(node));
  }

  parentOf(node: number): number {
    return this.parents.get(node);
  }

  nameOf(node: number): ByteString {
    return byteString(
      this.names.toString('latin1', this.nameEnds.get(node - 1), this.nameEnds.get(node)),
    );
  }

  pathOf(node: number): ByteString {
    const names: string[] = [];
    for (let at = node; at !== ROOT; at = this.parentOf(at)) names.push(this.nameOf(at));
    return byteString(names.reverse().join('/'));
  }

  save(): Uint8Array[] {
    return [
      jsonPart([this.size, this.seed]),
      this.names.subarray(0, this.nameEnds.get(this.size - 1)),
      new Uint8Array(this.slots.buffer),
      ...[this.parents, this.nameEnds].flatMap((column) => column.save()),
    ];
  }

  load(parts: SavedParts): void {
    [this.size, this.seed] = readJson(parts) as [number, number];
    this.names = Buffer.from(parts.next());
    this.slots = new Uint32Array(parts.next());
    for (const column of [this.parents, this.nameEnds]) column.load(parts);
  }

  private addPath(path: ByteString): number {
    if (path === '') return ROOT;
    const cut = path.lastIndexOf('/');
    if (cut < 0) return this.addChild(ROOT, path);
    if (cut !== this.lastFolder.length || !path.startsWith(this.lastFolder)) {
      this.lastFolder = path.slice(0, cut);
      this.lastFolderNode = ROOT;
      for (const name of this.lastFolder.split('/')) {
        this.lastFolderNode = this.addChild(this.lastFolderNode, name);
      }
    }
    return this.addChild(this.lastFolderNode, path.slice(cut + 1));
  }

  private append(parent: number, name: string): number {
    if (this.size > MOST_PATHS) {
      const message = `The archive has more than ${formatCount(MOST_PATHS)} files and folders, which is the limit in the app.`;
      throw new TarsierError('limit', message);
    }
    const start = this.nameEnds.get(this.size - 1);
    const end = start + name.length;
    if (end > this.names.length) this.names = grownForNames(this.names, end);
    const node = this.size++;
    for (let at = 0; at < name.length; at++) this.names[start + at] = name.charCodeAt(at);
    this.nameEnds.set(node, end);
    this.parents.set(node, parent);
    return node;
  }

  /** Finds the slot that holds this child, or else the free one where it belongs. */
  private slotOf(parent: number, name: string, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const node = slots[slot] ?? ROOT;
      if (node === ROOT) return slot;
      if (slots[slot + 1] === hash && this.parentOf(node) === parent && this.isNamed(node, name)) {
        return slot;
      }
    }
  }

  private isNamed(node: number, name: string): boolean {
    const start = this.nameEnds.get(node - 1);
    if (this.nameEnds.get(node) - start !== name.length) return false;
    for (let at = 0; at < name.length; at++) {
      if (this.names[start + at] !== name.charCodeAt(at)) return false;
    }
    return true;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = (this.slots = new Uint32Array(old.length * 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      const node = old[from] ?? ROOT;
      if (node === ROOT) continue;
      const hash = old[from + 1] ?? 0;
      let slot = hash & mask;
      while (slots[slot] !== ROOT) slot = (slot + 2) & mask;
      slots[slot] = node;
      slots[slot + 1] = hash;
    }
  }
}

/** Computes FNV-1a, with the high bits folded into the low ones that pick the slot. */
function hashOf(seed: number, parent: number, name: string): number {
  let hash = seed ^ Math.imul(parent, 0x9e3779b1);
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}
