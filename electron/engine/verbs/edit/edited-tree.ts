import { byteString, type ByteString, quotedName, toText } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import type { PathGlob } from '../../base/glob.js';
import type { Header } from '../../model/header.js';
import { folderOf, hasParentComponent, lastName } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';

/**
 * Describes something that will become an entry. Only a new, empty folder has no source on disk.
 */
export interface Addition {
  readonly source: ByteString | undefined;
  readonly header: Header;
}

interface Place {
  readonly parent: number;
  readonly name: ByteString;
}

/**
 * Holds an archive's names with changes laid over them. It costs only what has changed: a folder
 * that moves is one record, whatever it holds. Nodes keep their numbers, and new ones come after
 * them. Paths must be normalised.
 */
export class EditedTree {
  /** Counts the nodes, the new ones included. */
  size: number;
  /** Only the nodes that are new, or are not where they were, have a place. */
  readonly places = new Map<number, Place>();
  /** What lies beneath these nodes is removed with them. */
  readonly removed = new Set<number>();
  /**
   * Maps a new node to what is added there. A new node without an addition is a folder that is only
   * implied.
   */
  readonly additions = new Map<number, Addition>();
  /** Maps a new node to the removed one whose name it took. */
  readonly replaced = new Map<number, number>();

  private readonly storedSize: number;

  /** Finds a node by its place, as the inverse of `places`. */
  private readonly placed = new Map<string, number>();

  constructor(private readonly stored: ArchiveIndex) {
    this.size = this.storedSize = stored.nodeCount;
  }

  parentOf(node: number): number {
    return this.places.get(node)?.parent ?? this.stored.parentOf(node);
  }

  nameOf(node: number): ByteString {
    return this.places.get(node)?.name ?? this.stored.nameOf(node);
  }

  pathOf(node: number): ByteString {
    const names: string[] = [];
    for (let at = node; at !== ROOT; at = this.parentOf(at)) names.push(this.nameOf(at));
    return byteString(names.reverse().join('/'));
  }

  find(path: ByteString): number | undefined {
    let node: number | undefined = ROOT;
    for (const name of path === '' ? [] : path.split('/')) {
      node = this.childAt({ parent: node, name: byteString(name) });
      if (node === undefined) break;
    }
    return node;
  }

  isNew(node: number): boolean {
    return node >= this.storedSize;
  }

  /** Follows a chain of replacements back to the node that had the name first. */
  firstUnderName(node: number): number {
    let first = node;
    for (let old; (old = this.replaced.get(first)) !== undefined;) first = old;
    return first;
  }

  findChild(parent: number, name: ByteString): number | undefined {
    return this.childAt({ parent, name });
  }

  isRemoved(node: number): boolean {
    return this.isOrLiesIn(node, this.removed);
  }

  hasMoved(node: number): boolean {
    return this.isOrLiesIn(node, this.places);
  }

  remove(path: ByteString): void {
    this.removed.add(this.existing(path, 'remove'));
  }

  /** Removes what a glob matches, and says whether it matched anything. */
  removeMatching(glob: PathGlob): boolean {
    const before = this.removed.size;
    for (let node = ROOT + 1; node < this.size; node++) {
      if (this.findChild(this.parentOf(node), this.nameOf(node)) !== node) continue;
      if (glob(toText(this.pathOf(node)), this.isFolder(node)) && !this.isRemoved(node)) {
        this.removed.add(node);
      }
    }
    return this.removed.size > before;
  }

  rename(path: ByteString, newPath: ByteString): void {
    const node = this.existing(path, 'rename');
    if (newPath === path) return;
    const action = `rename ${quotedName(path)} to ${quotedName(newPath)}`;
    if (newPath.startsWith(`${path}/`)) throw refusal(action, 'a folder cannot go inside itself');
    const place = this.placeFor(newPath, action);
    if (this.childAt(place) !== undefined) throw refusal(action, 'that name is taken', 'exists');

    const old = this.places.get(node);
    if (old !== undefined) this.placed.delete(keyOf(old));
    const { stored } = this;
    const isHome =
      !this.isNew(node) &&
      stored.parentOf(node) === place.parent &&
      stored.nameOf(node) === place.name;
    if (isHome) this.places.delete(node);
    else this.put(node, place);
  }

  /** A file replaces a file of the same name, and a folder merges with a folder. */
  add(path: ByteString, addition: Addition): void {
    const action = `add ${quotedName(path)}`;
    const place = this.placeFor(path, action);
    const old = this.childAt(place);
    const isFolder = addition.header.type === 'directory';
    if (old !== undefined && this.isFolder(old) !== isFolder) {
      throw refusal(action, `a ${isFolder ? 'file' : 'folder'} has that name`, 'exists');
    }
    if (old !== undefined && isFolder) return;

    const node = this.put(this.size++, place);
    this.additions.set(node, addition);
    if (old === undefined) return;
    this.removed.add(old);
    this.replaced.set(node, old);
  }

  addFolder(path: ByteString, header: Header): void {
    if (this.find(path) !== undefined) {
      throw refusal(`make the folder ${quotedName(path)}`, 'that name is taken', 'exists');
    }
    this.add(path, { source: undefined, header });
  }

  isFolder(node: number): boolean {
    if (!this.isNew(node)) return this.stored.isFolder(node);
    return (this.additions.get(node)?.header.type ?? 'directory') === 'directory';
  }

  private isOrLiesIn(node: number, nodes: { size: number; has(node: number): boolean }): boolean {
    if (nodes.size === 0) return false;
    for (let at = node; at !== ROOT; at = this.parentOf(at)) if (nodes.has(at)) return true;
    return false;
  }

  private childAt(place: Place): number | undefined {
    const placed = this.placed.get(keyOf(place));
    if (placed !== undefined && !this.removed.has(placed)) return placed;
    const stored = this.stored.findChild(place.parent, place.name);
    const isThere = stored !== undefined && !this.removed.has(stored) && !this.places.has(stored);
    return isThere ? stored : undefined;
  }

  private existing(path: ByteString, verb: string): number {
    if (path === '') throw refusal(`${verb} the top level`, 'name something in it');
    const node = this.find(path);
    if (node !== undefined) return node;
    throw refusal(`${verb} ${quotedName(path)}`, 'it is not in the archive', 'not-found');
  }

  /** Makes the folders above `path` that are missing. */
  private placeFor(path: ByteString, action: string): Place {
    if (path === '' || hasParentComponent(path) || path.includes('\0')) {
      throw refusal(action, 'no entry can safely have that name');
    }
    const folder = folderOf(path);
    let parent = ROOT;
    for (const name of folder === '' ? [] : folder.split('/')) {
      const place = { parent, name: byteString(name) };
      parent = this.childAt(place) ?? this.put(this.size++, place);
      if (!this.isFolder(parent)) {
        throw refusal(action, `${quotedName(this.pathOf(parent))} is not a folder`);
      }
    }
    return { parent, name: lastName(path) };
  }

  private put(node: number, place: Place): number {
    this.places.set(node, place);
    this.placed.set(keyOf(place), node);
    return node;
  }
}

function keyOf({ parent, name }: Place): string {
  return `${parent}/${name}`;
}

function refusal(
  action: string,
  reason: string,
  code: TarsierError['code'] = 'invalid-argument',
): TarsierError {
  return new TarsierError(code, `Cannot ${action}: ${reason}.`);
}
