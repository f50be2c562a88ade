// This file holds the rules by which layers add up to one tree.
import { countOf, formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import type { Notice } from '../../../../shared/notice.js';
import { type ByteString, quotedName } from '../../base/byte-string.js';
import { OptionalColumn } from '../../base/column.js';
import { TarsierError } from '../../base/error.js';
import type { Header } from '../../model/header.js';
import {
  folderOf,
  hasParentComponent,
  isWithin,
  joined,
  lastName,
  normalised,
} from '../../model/path.js';
import type { ListRecord } from './folder-list.js';
import { MergedPaths } from './merged-paths.js';
import { MergedTree } from './merged-tree.js';
import type { StackPlan } from './plan.js';
import { Survivors } from './survivors.js';

const WHITEOUT = '.wh.';
/** Names that start so are the layer's own bookkeeping, such as the hard links of aufs. */
const RESERVED = '.wh..wh.';
const OPAQUE = '.wh..wh..opq';

/** Takes the entries of each layer in turn, and plans the tree that they mean together. */
export class Merger {
  readonly tree = new MergedTree();
  /** The layers have had this many entries so far, which is the position of the next. */
  count = 0;

  private readonly paths: MergedPaths;
  private readonly survivors = new Survivors(this.tree);
  /** Maps a slot to the position of the last folder whose list names it. */
  private readonly listedBy = new OptionalColumn();

  /** Once the bottom layer has ended, this holds a file that it lists and lacks, if it has one. */
  private bottom: { absent: ByteString | undefined } | undefined;

  // These are about the current layer.
  private isIncremental = false;
  private unsettledLinks: [position: number, target: ByteString][] = [];
  private reserved: number[] = [];
  /** Counts the files that the layer's lists take to be in the layers below, and that are not. */
  private absent: { count: number; example: ByteString } | undefined;

  /** An image is a whole file system, so no symlink in it leads outside. */
  constructor(private readonly isImage: boolean) {
    this.paths = new MergedPaths(this.tree, isImage);
  }

  startLayer(): void {
    this.endLayer();
    if (this.count > 0) this.bottom ??= { absent: this.absent?.example };
    this.tree.startLayer(this.count);
    this.paths.forgetFolder();
    this.isIncremental = false;
    this.absent = undefined;
  }

  /** `list` is what an incremental archive says that the folder holds. */
  add(header: Header, list?: Iterable<ListRecord>): void {
    if (this.count === LIMITS.stackEntries) throw tooManyEntries();
    const position = this.count++;
    const path = normalised(header.path);
    // No extraction takes such a name, and the checks must get to say so.
    if (hasParentComponent(path) || (path === '' && header.type !== 'directory')) {
      this.survivors.keep(position);
    } else if (list !== undefined || !this.applyWhiteout(path, header)) {
      this.place(position, path, header);
      if (list !== undefined) this.applyList(position, path, list);
    }
  }

  finish(): { plan: StackPlan; notices: Notice[] } {
    this.endLayer();
    const notices = [...this.paths.notices(), ...this.seriesNotices()];
    return { plan: this.survivors.plan(this.count), notices };
  }

  /**
   * A list does not tell an excluded file from one in an earlier backup, so a gap is a mere note
   * wherever exclusions could explain it.
   */
  private seriesNotices(): Notice[] {
    const advice = 'give the full backup first, then every incremental one.';
    const lackedFirst = this.bottom?.absent;
    if (this.absent !== undefined) {
      const { count, example } = this.absent;
      const message = `The last backup lists ${countOf(count, 'file')} that none of these archives holds, such as ${quotedName(example)}. Unless that was excluded, an archive is missing or out of order: ${advice}`;
      const isFirstWhole = this.bottom !== undefined && lackedFirst === undefined;
      return [{ kind: isFirstWhole ? 'lost' : 'note', path: '', message }];
    }
    if (lackedFirst === undefined) return [];
    const message = `The first archive seems to be an incremental backup, so a later one may have undone its changes: ${advice}`;
    const cameLater = this.paths.find(lackedFirst, 'no-links') !== undefined;
    return [{ kind: cameLater ? 'lost' : 'note', path: '', message }];
  }

  private endLayer(): void {
    for (const [position, target] of this.unsettledLinks) this.settleLink(position, target);
    for (const slot of this.reserved) this.tree.remove(slot);
    this.unsettledLinks = [];
    this.reserved = [];
  }

  private place(position: number, path: ByteString, header: Header): void {
    const { tree, paths } = this;
    // A link may name the very entry that it replaces, so it is settled first.
    if (header.type === 'hardlink' && !this.settleLink(position, header.linkTarget)) {
      this.unsettledLinks.push([position, header.linkTarget]);
    }
    const { slot, isDiverted } = paths.claim(path);
    tree.put(slot, position);
    if (header.type !== 'directory') tree.removeOld(slot);
    paths.note(position, header, this.survivors.originOf(position));
    if (isDiverted) this.survivors.rename(position);
    if (this.isImage && path.startsWith(RESERVED)) this.reserved.push(slot);
  }

  /** Ties a hard link to the entry that its target names now, and says whether there is one. */
  private settleLink(position: number, target: ByteString): boolean {
    const path = normalised(target);
    const found = hasParentComponent(path) ? undefined : this.paths.find(path, 'all-links');
    const named = found === undefined ? undefined : this.tree.entryAt(found.slot);
    if (found === undefined || named === undefined || !this.paths.canBeLinked(named)) return false;
    this.survivors.link(position, named, found.isDiverted);
    return true;
  }

  /**
   * Says whether the entry is a whiteout, which deletes from the layers below and is no file
   * itself.
   */
  private applyWhiteout(path: ByteString, { size }: Header): boolean {
    const name = lastName(path);
    if (!name.startsWith(WHITEOUT) || name === WHITEOUT) return false;
    // Outside an image, a file with content or in a backup is somebody's own, whatever its name.
    if (!this.isImage && (size > 0 || this.isIncremental)) return false;
    if (name !== OPAQUE && name.startsWith(RESERVED)) return false;

    const folder = this.paths.findFolder(folderOf(path), 'old-links')?.slot;
    if (folder === undefined) return true;
    const slot = this.tree.find(folder, name.slice(WHITEOUT.length));
    if (name === OPAQUE) this.tree.empty(folder);
    else if (slot !== undefined) this.tree.removeOld(slot);
    this.paths.forgetFolder();
    return true;
  }

  private applyList(position: number, path: ByteString, list: Iterable<ListRecord>): void {
    const { tree, listedBy } = this;
    this.isIncremental = true;
    const folder = tree.slotOf(position);
    // The renames are stored after the names, which are the new ones.
    for (const record of list) {
      if (record.kind === 'rename') this.rename(record.from, record.to);
    }
    for (const record of list) {
      if (record.kind === 'rename') continue;
      const slot = tree.find(folder, record.name);
      if (slot !== undefined) listedBy.set(slot, position);
      else if (record.kind === 'unchanged') {
        (this.absent ??= { count: 0, example: joined(path, record.name) }).count++;
      }
    }
    tree.empty(folder, (slot) => listedBy.get(slot) === position);
    this.paths.forgetFolder();
  }

  /**
   * A rename that no disk could do is passed over. The lists then tell of the files that are
   * absent.
   */
  private rename(oldName: ByteString, newName: ByteString): void {
    const { tree, paths } = this;
    const [from, to] = [normalised(oldName), normalised(newName)];
    const isUsable = (name: ByteString, path: ByteString): boolean =>
      name === '' || (path !== '' && !hasParentComponent(path));
    const overlap =
      from === to || (from !== '' && to !== '' && (isWithin(from, to) || isWithin(to, from)));
    if (!isUsable(oldName, from) || !isUsable(newName, to) || overlap) return;
    const source = oldName === '' ? tree.aside : paths.findFolder(from, 'no-links')?.slot;
    if (source === undefined || !tree.isTaken(source)) return;
    tree.move(source, newName === '' ? tree.aside : paths.claimAsWritten(to));
  }
}

function tooManyEntries(): TarsierError {
  const message = `The layers have more than ${formatCount(LIMITS.stackEntries)} entries together, which is the limit.`;
  return new TarsierError('limit', message);
}
