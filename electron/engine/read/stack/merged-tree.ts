import type { Fate } from '../../../../shared/stack.js';
import { formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { byteString, type ByteString } from '../../base/byte-string.js';
import { Column, OptionalColumn } from '../../base/column.js';
import { TarsierError } from '../../base/error.js';
import { PathTree, ROOT } from '../../model/path-tree.js';

const NO_FOLDER = 0;

/**
 * Holds the file system that the layers so far add up to. A *slot* is a name in a folder, and can
 * hold an entry and a folder. Folders have numbers of their own, so one is deleted or renamed in a
 * single step, however much is in it. Entries go by their *position*, which counts through all the
 * layers.
 */
export class MergedTree {
  /** Each slot is a node here, with the number of its folder for a parent. */
  private readonly slots = new PathTree();
  /** A folder waits in this slot, outside the tree, while others change names. */
  readonly aside = this.slots.addChild(NO_FOLDER, '');

  private layer = 0;
  private firstPosition = 0;
  private folderCount = 0;

  // The next columns are looked up by slot. No slot is followed by the root, so that ends a
  // folder's list.
  /** Holds the position of the slot's entry. */
  private readonly entries = new OptionalColumn();
  private readonly folders = new Column(Uint32Array);
  private readonly nextSlots = new Column(Uint32Array);
  private readonly isListed = new Column(Uint8Array);

  // The next columns are looked up by folder.
  private readonly folderSlots = new Column(Uint32Array);
  private readonly firstSlots = new Column(Uint32Array);
  /** Holds the last layer that put something into the folder, at any depth. */
  private readonly filledBy = new Column(Uint32Array);
  private readonly emptiedBy = new Column(Uint32Array);
  private readonly folderDeletedBy = new Column(Uint32Array);
  private readonly isRenamed = new Column(Uint8Array);

  // The next columns are looked up by position.
  private readonly entrySlots = new Column(Uint32Array);
  private readonly removedBy = new Column(Uint32Array);
  private readonly isReplaced = new Column(Uint8Array);

  startLayer(firstPosition: number): void {
    this.layer++;
    this.firstPosition = firstPosition;
  }

  /** Says whether an entry is from a layer below the current one. */
  isOld(position: number): boolean {
    return position < this.firstPosition;
  }

  entryAt(slot: number): number | undefined {
    return this.entries.get(slot);
  }

  isTaken(slot: number): boolean {
    return this.entries.has(slot) || this.folders.get(slot) !== NO_FOLDER;
  }

  slotOf(position: number): number {
    return this.entrySlots.get(position);
  }

  /** Gives a slot in the folder at `parent`, if it holds anything. */
  find(parent: number, name: string): number | undefined {
    const folder = this.folders.get(parent);
    const slot = folder === NO_FOLDER ? undefined : this.slots.findChild(folder, name);
    return slot !== undefined && this.isTaken(slot) ? slot : undefined;
  }

  /** Gives a slot that is about to be filled. The folder at `parent` is made if need be. */
  claim(parent: number, name: string): number {
    let folder = this.folders.get(parent);
    if (folder === NO_FOLDER) this.putFolder(parent, (folder = ++this.folderCount));
    this.filledBy.set(folder, this.layer);
    const slot = this.slots.addChild(folder, name);
    if (this.isListed.get(slot) === 0) this.list(folder, slot);
    return slot;
  }

  put(slot: number, position: number): void {
    this.removeEntry(slot, 'replaced');
    this.entries.set(slot, position);
    this.entrySlots.set(position, slot);
  }

  removeEntry(slot: number, kind: Fate['kind']): void {
    const position = this.entryAt(slot);
    if (position === undefined) return;
    this.entries.set(slot, undefined);
    this.removedBy.set(position, this.layer);
    if (kind === 'replaced') this.isReplaced.set(position, 1);
  }

  /** Removes all that a slot holds, from whichever layer. */
  remove(slot: number): void {
    this.removeEntry(slot, 'deleted');
    this.removeFolder(slot);
  }

  /** Removes what lower layers have put at and beneath a slot. */
  removeOld(slot: number): void {
    const waiting = [slot];
    for (let next; (next = waiting.pop()) !== undefined;) {
      if (this.isOld(this.entryAt(next) ?? Infinity)) this.removeEntry(next, 'deleted');
      if (this.filledBy.get(this.folders.get(next)) !== this.layer) this.removeFolder(next);
      else for (const inner of this.slotsToEmpty(next)) waiting.push(inner);
    }
  }

  /** Removes what lower layers have put beneath a slot, except in the slots that are spared. */
  empty(slot: number, isSpared?: (slot: number) => boolean): void {
    for (const inner of this.slotsToEmpty(slot)) {
      if (isSpared?.(inner) !== true) this.removeOld(inner);
    }
  }

  /**
   * Moves a folder, with its own entry. `to` must not lie beneath `from`, nor the other way round.
   */
  move(from: number, to: number): void {
    const [position, folder] = [this.entryAt(from), this.folders.get(from)];
    this.entries.set(from, undefined);
    this.folders.set(from, NO_FOLDER);
    this.remove(to);
    if (position !== undefined) this.put(to, position);
    const moved = folder === NO_FOLDER ? ++this.folderCount : folder;
    this.putFolder(to, moved);
    this.isRenamed.set(moved, 1);
  }

  /**
   * Visits each entry that is in the tree, and says whether it or a folder above it was renamed.
   */
  forEach(visit: (position: number, isRenamed: boolean) => void): void {
    const waiting: [slot: number, isRenamed: boolean][] = [];
    const enter = (slot: number, isInRenamed: boolean): void => {
      const [position, folder] = [this.entryAt(slot), this.folders.get(slot)];
      const isRenamed = isInRenamed || this.isRenamed.get(folder) === 1;
      if (position !== undefined) visit(position, isRenamed);
      if (folder !== NO_FOLDER) waiting.push([this.firstSlots.get(folder), isRenamed]);
    };
    enter(ROOT, false);
    for (let next; (next = waiting.pop()) !== undefined;) {
      for (let slot = next[0]; slot !== ROOT; slot = this.nextSlots.get(slot)) enter(slot, next[1]);
    }
  }

  /** Gives the path of a slot that is in the tree. */
  pathOf(slot: number): ByteString {
    const names: string[] = [];
    let length = 0;
    for (let at = slot; at !== ROOT; at = this.folderSlots.get(this.slots.parentOf(at))) {
      const name = this.slots.nameOf(at);
      length += name.length + 1;
      if (names.push(name) > LIMITS.pathComponents || length > LIMITS.pathBytes) throw tooLong();
    }
    return byteString(names.reverse().join('/'));
  }

  /** Says what has taken an entry out of the tree, if anything has. */
  fateOf(position: number): Fate | undefined {
    let layer = this.removedBy.get(position);
    if (this.isReplaced.get(position) === 1) return { kind: 'replaced', layer };
    for (let slot = this.slotOf(position); layer === 0 && slot !== ROOT;) {
      const folder = this.slots.parentOf(slot);
      layer = this.folderDeletedBy.get(folder);
      slot = this.folderSlots.get(folder);
    }
    return layer === 0 ? undefined : { kind: 'deleted', layer };
  }

  private putFolder(slot: number, folder: number): void {
    this.folders.set(slot, folder);
    this.folderSlots.set(folder, slot);
  }

  private removeFolder(slot: number): void {
    const folder = this.folders.get(slot);
    if (folder === NO_FOLDER) return;
    this.folders.set(slot, NO_FOLDER);
    this.folderDeletedBy.set(folder, this.layer);
  }

  private list(folder: number, slot: number): void {
    this.nextSlots.set(slot, this.firstSlots.get(folder));
    this.firstSlots.set(folder, slot);
    this.isListed.set(slot, 1);
  }

  /**
   * Gives the slots in a folder, but only once for each layer, and forgets those that are vacant.
   * So markers that are repeated cannot make the work grow faster than the archive.
   */
  private slotsToEmpty(slot: number): number[] {
    const folder = this.folders.get(slot);
    if (folder === NO_FOLDER || this.emptiedBy.get(folder) === this.layer) return [];
    this.emptiedBy.set(folder, this.layer);
    const taken: number[] = [];
    for (let at = this.firstSlots.get(folder); at !== ROOT; at = this.nextSlots.get(at)) {
      if (this.isTaken(at)) taken.push(at);
      else this.isListed.set(at, 0);
    }
    this.firstSlots.set(folder, ROOT);
    for (const inner of taken) this.list(folder, inner);
    return taken;
  }
}

function tooLong(): TarsierError {
  const limits = `${formatCount(LIMITS.pathComponents)} components or ${LIMITS.pathBytes / 1024} KiB`;
  return new TarsierError('limit', `The layers add up to a path past the limit of ${limits}.`);
}
