import { ENTRY_TYPES, type EntryType } from '../../../shared/entry-kind.js';
import { type ByteString, NO_NAME } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import { type Header, isLink } from './header.js';
import { hasParentComponent, placeOf, type Platform, withoutRoot } from './path.js';
import { type PathTree, ROOT } from './path-tree.js';
import { type DeadEnd, SymlinkFollower, type TreeWithLinks } from './symlinks.js';

export const NO_FILE = 'It is a second name for a file that was not extracted.';

/**
 * Says what an entry amounts to. A hard link has its origin's type and target, once that is known.
 */
type Meaning = Pick<Header, 'type' | 'linkTarget'>;

/**
 * Works out what names, symlinks and hard links mean in the tree that extracting some entries would
 * give.
 *
 * Of entries with one name, the last counts.
 *
 * A hard link is a second name for what its target was called when the link came. Its *origin* is
 * the entry that holds that. A second name for a symlink is a symlink with the same text.
 *
 * If nothing but a folder had the target's name yet, the hard link is *unsettled*: it stands for
 * the file that its target leads to in the finished tree, through any symlinks.
 */
export class LinkResolver implements TreeWithLinks {
  // The next four fields are looked up by node.
  /** Holds the position of a node's type in `ENTRY_TYPES`, counted from 1. */
  private readonly types = new Column(Uint8Array);
  private readonly origins = new Column(Uint32Array);
  private readonly parents = new Column(Uint8Array);
  /** Only symlinks and unsettled hard links have a target. */
  private readonly targets = new Map<number, ByteString>();

  /** Maps a hard link's entry to its origin, or to its target if it is unsettled. */
  private readonly hardLinks = new Map<number, number | ByteString>();

  // These two caches hold only until the next entry is added.
  private follower: SymlinkFollower | undefined;
  private files: Map<number, number | DeadEnd> | undefined;

  /** `place` gives the normalised path under which a stored name is filed in the tree. */
  constructor(
    readonly tree: PathTree,
    private readonly platform: Platform = 'posix',
    private readonly place = (name: ByteString): ByteString => placeOf(name, platform),
  ) {}

  /** Entries must come in archive order. */
  add(node: number, entry: number, { type, linkTarget }: Meaning): void {
    const { tree, parents } = this;
    this.follower = this.files = undefined;
    for (let at = node; at !== ROOT && parents.get((at = tree.parentOf(at))) === 0;) {
      parents.set(at, 1);
    }
    if (type !== 'hardlink') {
      this.hold(node, entry, { type, linkTarget });
      return;
    }

    const named = this.nodeNamed(linkTarget);
    const namedType = named === undefined ? undefined : this.typeAt(named);
    if (named === undefined || !isSettled(namedType)) {
      // A link to its own name changes nothing.
      this.hardLinks.set(entry, (named === node && this.targets.get(node)) || linkTarget);
      if (named !== node) this.hold(node, entry, { type, linkTarget });
      return;
    }
    const origin = this.origins.get(named);
    this.hardLinks.set(entry, origin);
    this.hold(node, origin, { type: namedType, linkTarget: this.targets.get(named) ?? NO_NAME });
  }

  /** Finds a stored name as it is written, without following any link. */
  nodeNamed(name: ByteString): number | undefined {
    const { tree } = this;
    const path = placeOf(name, this.platform);
    if (!hasParentComponent(path)) return tree.find(this.place(name));
    let node = ROOT;
    for (const step of path.split('/')) {
      if (this.symlinkAt(node) !== undefined) return undefined;
      // An entry can be stored under such a name too, though no extraction will take it.
      if (step === '..' && node === ROOT) return tree.find(this.place(name));
      const next = step === '..' ? tree.parentOf(node) : tree.findChild(node, step);
      if (next === undefined || !this.isFolder(node)) return tree.find(path);
      node = next;
    }
    return node;
  }

  /**
   * Gives a node's type, or undefined where no entry has the name. Only an unsettled link is a
   * `hardlink`.
   */
  typeAt(node: number): EntryType | undefined {
    const type = this.types.get(node);
    return type === 0 ? undefined : ENTRY_TYPES[type - 1];
  }

  /** Gives the type that an entry would amount to, if it came now. */
  typeOf({ type, linkTarget }: Meaning): EntryType {
    const named = type === 'hardlink' ? this.typeAt(this.nodeNamed(linkTarget) ?? ROOT) : undefined;
    return isSettled(named) ? named : type;
  }

  hasEntriesBeneath(node: number): boolean {
    return this.parents.get(node) === 1;
  }

  exists(node: number): boolean {
    return this.types.get(node) !== 0 || this.isFolder(node);
  }

  /** Says whether a node is a folder, even if the archive also gives its name to a file or link. */
  isFolder(node: number): boolean {
    return node === ROOT || this.hasEntriesBeneath(node) || this.typeAt(node) === 'directory';
  }

  symlinkAt(node: number): ByteString | undefined {
    return this.typeAt(node) === 'symlink' ? this.targets.get(node) : undefined;
  }

  /** Gives the node that a path leads to from `folder`. That is never a link of either kind. */
  follow(folder: number, target: ByteString): number | DeadEnd {
    const end = this.symlinks().follow(folder, target);
    return typeof end === 'number' ? this.settle(end) : end;
  }

  /** Gives the node that a link leads to in the end. Any other node gives itself. */
  endOf(node: number): number | DeadEnd {
    const target = this.symlinkAt(node);
    return target === undefined ? this.settle(node) : this.follow(this.tree.parentOf(node), target);
  }

  leadsOutside(folder: number, target: ByteString): boolean {
    return this.symlinks().leadsOutside(folder, target);
  }

  /** Gives the entry that holds what stands under a name. An unsettled link has none. */
  originAt(node: number): number | undefined {
    const type = this.typeAt(node);
    return type === undefined || type === 'hardlink' ? undefined : this.origins.get(node);
  }

  /** Gives the origin that a hard link with this target would get, if it came now. */
  originNamed(target: ByteString): number | undefined {
    const node = this.nodeNamed(target);
    return node === undefined || !isSettled(this.typeAt(node)) ? undefined : this.originAt(node);
  }

  /** Gives a hard link's origin, or undefined if it leads nowhere. Any other entry gives itself. */
  originOf(entry: number): number | undefined {
    const link = this.hardLinks.get(entry) ?? entry;
    if (typeof link === 'number') return link;
    const named = this.leadOf(link);
    const file = typeof named === 'number' ? this.settle(named) : named;
    return typeof file === 'number' ? this.originAt(file) : undefined;
  }

  /** Gives the origin only where no later entry can change it. */
  settledOriginOf(entry: number): number | undefined {
    const link = this.hardLinks.get(entry) ?? entry;
    return typeof link === 'number' ? link : undefined;
  }

  /** Gives the entries that are hard links, in archive order. */
  hardLinkEntries(): IterableIterator<number> {
    return this.hardLinks.keys();
  }

  private hold(node: number, origin: number, { type, linkTarget }: Meaning): void {
    if (node === ROOT && type !== 'directory') return;
    this.types.set(node, ENTRY_TYPES.indexOf(type) + 1);
    this.origins.set(node, origin);
    if (isLink(type)) this.targets.set(node, linkTarget);
    else if (this.targets.size > 0) this.targets.delete(node);
  }

  private symlinks(): SymlinkFollower {
    return (this.follower ??= new SymlinkFollower(this, this.platform));
  }

  /** Gives the node that an unsettled link's target names, which may be another such link. */
  private leadOf(target: ByteString): number | DeadEnd {
    const named = this.nodeNamed(target);
    const isPlain = named !== undefined && this.types.get(named) !== 0 && !this.symlinkAt(named);
    const end = isPlain ? named : this.symlinks().follow(ROOT, withoutRoot(target, this.platform));
    if (typeof end !== 'number') return end;
    return (this.typeAt(end) ?? 'directory') === 'directory' ? 'missing' : end;
  }

  /** Follows a chain of unsettled links, each of them only once. */
  private settle(start: number): number | DeadEnd {
    const files = (this.files ??= new Map<number, number | DeadEnd>());
    const chain: number[] = [];
    let end: number | DeadEnd = start;
    while (typeof end === 'number' && this.typeAt(end) === 'hardlink') {
      const known = files.get(end);
      // A chain that comes back to this link finds it marked as a loop.
      files.set(end, 'loop');
      chain.push(end);
      end = known ?? this.leadOf(this.targets.get(end) ?? NO_NAME);
    }
    for (const link of chain) files.set(link, end);
    return end;
  }
}

function isSettled(type: EntryType | undefined): type is EntryType {
  return type !== undefined && type !== 'directory' && type !== 'hardlink';
}
