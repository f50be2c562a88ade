import type { ReadingPlan, StandIn, Stripping } from '../../../shared/excerpt.js';
import type { LinkMode } from '../../../shared/extraction.js';
import type { Notice } from '../../../shared/notice.js';
import { type ByteString, toText } from '../base/byte-string.js';
import { LinkCopies, type PlacedSymlink } from '../model/link-copies.js';
import { type LinkResolver, NO_FILE } from '../model/link-resolver.js';
import { hasParentComponent, joined, stripped } from '../model/path.js';
import { ROOT } from '../model/path-tree.js';
import type { ArchiveIndex } from './indexed/archive-index.js';
import type { PathFilter } from './path-filter.js';

export interface SelectionRules {
  readonly stripping: Stripping;
  readonly links: LinkMode;
  /**
   * Says whether a node stands for every entry with its path, or only for the one that it holds.
   */
  readonly allVersions: boolean;
}

/** A step is something to hand out after the entries that were admitted. */
interface Step {
  readonly entry: number;
  readonly standIn: StandIn | undefined;
  /** It replaces or names something that comes before it, so it cannot be read out of turn. */
  readonly isLast: boolean;
}

interface SelectedSymlink extends PlacedSymlink {
  readonly entry: number;
  readonly origin: number;
}

const NOTHING_LEFT = 'Nothing is left of its name once the leading folders are stripped.';
const DANGLES = 'The link points to something that was not selected, so it leads nowhere.';

/**
 * Selects some nodes of an archive and all beneath them, with the content that a whole extraction
 * would give them. Most entries can be handed out as they come, so it works during a scan too. A
 * link that needs something outside the selection waits for `plan`.
 */
export class Selection {
  /** Tracks what has been handed out. */
  private readonly output: LinkResolver;
  private readonly symlinks = new Set<number>();
  /** Holds the links that wait, by node. */
  private readonly waiting = new Map<number, number>();
  /** Maps an origin to a name under which its content has been handed out. */
  private readonly holders = new Map<number, ByteString>();
  private readonly steps: Step[] = [];
  private readonly notices: Notice[] = [];

  constructor(
    private readonly index: ArchiveIndex,
    private readonly filter: PathFilter,
    private readonly rules: SelectionRules,
  ) {
    this.output = index.newResolver();
  }

  includes(entry: number): boolean {
    const { index } = this;
    const node = this.rules.allVersions ? index.pathNodeOf(entry) : index.nodeOf(entry);
    return this.filter.includes(node, index.entries.typeOf(entry) === 'directory');
  }

  /** Says whether to hand an entry out now. It must be asked about each entry in order. */
  admits(entry: number): boolean {
    const { index, rules } = this;
    if (!this.includes(entry)) return false;
    const type = index.entries.typeOf(entry);
    const { folders, countsDot } = rules.stripping;
    if (folders > 0 && countsDot && stripped(index.storedPath(entry), rules.stripping) === '') {
      if (type !== 'directory') this.notify('skipped', index.storedPath(entry), NOTHING_LEFT);
      return false;
    }

    const node = index.pathNodeOf(entry);
    const origin = type === 'hardlink' ? index.links.settledOriginOf(entry) : entry;
    const isWhole =
      origin !== undefined &&
      (type !== 'hardlink' || this.findsAgain(index.entries.linkTargetOf(entry), origin)) &&
      (rules.links === 'keep' || index.entries.typeOf(origin) !== 'symlink');
    if (this.waiting.size > 0) this.waiting.delete(node);
    if (isWhole) this.noteOutput(entry, origin);
    else this.waiting.set(node, entry);
    return isWhole;
  }

  /** Ends the selection. `admitted` are the entries that have yet to be read, in archive order. */
  plan(admitted: readonly number[]): ReadingPlan {
    this.settleLinks();
    // Going back costs a whole pass where the stream cannot seek, so files are read where they lie.
    const free = this.steps.filter(({ isLast }) => !isLast).sort((a, b) => a.entry - b.entry);
    const entries = new Uint32Array(admitted.length + this.steps.length);
    const standIns = new Map<number, StandIn>();
    let [place, next] = [0, 0];
    for (const { entry, standIn, isLast } of [
      ...free,
      ...this.steps.filter((step) => step.isLast),
    ]) {
      for (let own; (own = admitted[next]) !== undefined && (isLast || own <= entry); next++) {
        entries[place++] = own;
      }
      if (standIn !== undefined) standIns.set(place, standIn);
      entries[place++] = entry;
    }
    entries.set(admitted.slice(next), place);
    return { entries, standIns, stripping: this.rules.stripping, notices: this.notices };
  }

  /** Says whether a hard link's target still names its origin among what has been handed out. */
  private findsAgain(target: ByteString, origin: number): boolean {
    // Folders cannot be stripped from a target that goes back up through them.
    if (this.rules.stripping.folders > 0 && hasParentComponent(target)) return false;
    return this.output.originNamed(target) === origin;
  }

  private settleLinks(): void {
    const { index, output } = this;
    const toCopy: SelectedSymlink[] = [];
    for (const [node, entry] of this.waiting) {
      const origin = index.links.originOf(entry);
      if (origin === undefined) {
        // A link that leads outside stays as it is, so that the extraction refuses it.
        const isUnsafe = index.links.leadsOutside(ROOT, index.entries.linkTargetOf(entry));
        const standIn = {
          kind: 'nothing',
          path: index.storedPath(entry),
          reason: NO_FILE,
        } as const;
        this.steps.push({ entry, standIn: isUnsafe ? undefined : standIn, isLast: true });
      } else if (this.rules.links === 'copy' && index.entries.typeOf(origin) === 'symlink') {
        toCopy.push({ node, target: index.entries.linkTargetOf(origin), entry, origin });
      } else {
        this.standIn(origin, index.storedPath(entry), output.exists(node));
        this.noteOutput(entry, origin);
      }
    }
    for (const node of this.symlinks) {
      const target = output.symlinkAt(node);
      if (target === undefined || output.endOf(node) !== 'missing') continue;
      const end = index.links.follow(index.parentOf(node), target);
      if (typeof end === 'number') this.notify('note', index.pathOf(node), DANGLES);
    }
    if (toCopy.length === 0) return;
    const copies = new LinkCopies(index.links, toCopy);
    for (const link of toCopy) this.copy(link, copies);
  }

  private copy(link: SelectedSymlink, copies: LinkCopies): void {
    const { index, steps } = this;
    const { node, entry, target } = link;
    const isLast = this.output.exists(node);
    if (index.links.leadsOutside(index.parentOf(node), target)) {
      this.standIn(link.origin, index.storedPath(entry), true);
      return;
    }
    const paths: ByteString[] = [];
    for (const copy of copies.of(link)) {
      const folder = paths[copy.depth - 1];
      const path = folder === undefined ? index.storedPath(entry) : joined(folder, copy.name);
      paths[copy.depth] = path;
      if ('refusal' in copy) {
        steps.push({ entry, standIn: { kind: 'nothing', path, reason: copy.refusal }, isLast });
        continue;
      }
      const origin = index.links.originAt(copy.original);
      const isImplied = copy.isFolder && index.links.typeAt(copy.original) !== 'directory';
      if (origin !== undefined && !isImplied) this.standIn(origin, path, isLast);
      else steps.push({ entry, standIn: { kind: 'folder', path }, isLast });
    }
  }

  /** Hands out an entry under another name. A file's data is read once, and then linked to. */
  private standIn(origin: number, path: ByteString, isLast: boolean): void {
    const { index, holders } = this;
    const node = index.pathNodeOf(origin);
    const keepsName = this.output.originAt(node) === origin && !this.waiting.has(node);
    const isFile = index.entries.typeOf(origin) === 'file';
    const linkTarget = keepsName ? index.storedPath(origin) : holders.get(origin);
    if (isFile && linkTarget !== undefined) {
      this.steps.push({
        entry: origin,
        standIn: { kind: 'hardlink', path, linkTarget },
        isLast: true,
      });
    } else {
      this.steps.push({ entry: origin, standIn: { kind: 'entry', path }, isLast });
      holders.set(origin, path);
    }
  }

  private noteOutput(entry: number, origin: number): void {
    const { index } = this;
    index.feed(this.output, entry, origin);
    if (index.entries.typeOf(origin) === 'symlink') this.symlinks.add(index.pathNodeOf(entry));
  }

  private notify(kind: Notice['kind'], path: ByteString, message: string): void {
    this.notices.push({ kind, path: toText(path), message });
  }
}

/** Plans a selection from an index that is complete. */
export function planWhole(index: ArchiveIndex, selection: Selection): ReadingPlan {
  const admitted: number[] = [];
  for (let entry = 0; entry < index.entries.count; entry++) {
    if (selection.admits(entry)) admitted.push(entry);
  }
  return selection.plan(admitted);
}
