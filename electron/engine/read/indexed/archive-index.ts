import type { EntryType } from '../../../../shared/entry-kind.js';
import { byteString, type ByteString } from '../../base/byte-string.js';
import { Column, OptionalColumn } from '../../base/column.js';
import type { SavedParts, Storable } from '../../base/storable.js';
import { StringPool } from '../../base/string-pool.js';
import type { Header } from '../../model/header.js';
import { LinkResolver } from '../../model/link-resolver.js';
import { normalised } from '../../model/path.js';
import { PathTree, ROOT } from '../../model/path-tree.js';
import { EntryTable } from './entry-table.js';

/** One of these usually stands before the normalised path in a stored name. */
const PREFIXES = ['', './', '/'];

/**
 * Holds an archive's entries as a tree. Every entry has exactly one node, and a folder that the
 * archive only implies has a node without an entry. The node that a path leads to holds its last
 * entry; earlier ones, and a file whose name is also a folder's, stand beside it as twins.
 */
export class ArchiveIndex implements Storable {
  readonly entries = new EntryTable();
  /** The checks borrow it, and may add nodes that are no part of the index. */
  readonly tree = new PathTree();

  // The next columns are looked up by entry.
  private readonly nodes = new Column(Uint32Array);
  /** Holds an index into `PREFIXES`. */
  private readonly prefixes = new Column(Uint8Array);
  /** For a name that no prefix explains, this holds an index into `oddPaths`. */
  private readonly oddSpellings = new OptionalColumn();
  private readonly oddPaths = new StringPool();
  /** Holds the next entry with the same path. */
  private readonly successors = new OptionalColumn();

  // The next columns are looked up by node. The root is nobody's child or twin, so its number
  // stands for none.
  private readonly heldEntries = new OptionalColumn();
  private readonly firstEntries = new OptionalColumn();
  private readonly lastEntries = new OptionalColumn();
  private readonly newestChildren = new Column(Uint32Array);
  private readonly olderSiblings = new Column(Uint32Array);
  /** For a twin, this holds the node that its path leads to. */
  private readonly pathNodes = new OptionalColumn();
  private readonly childCounts = new Column(Uint32Array);
  private readonly bytesBeneath = new Column(Float64Array);
  private readonly entriesBeneath = new Column(Uint32Array);

  private readonly resolver: LinkResolver;
  private resolvedEntries = 0;

  /** `place` gives the normalised path under which a stored name is filed. */
  constructor(private readonly place: (name: ByteString) => ByteString = normalised) {
    this.resolver = this.newResolver();
  }

  /**
   * Says what the links among the entries so far mean. It is worked out only when somebody asks.
   */
  get links(): LinkResolver {
    while (this.resolvedEntries < this.entries.count)
      this.feed(this.resolver, this.resolvedEntries++);
    return this.resolver;
  }

  /** The count is one more than the highest node. */
  get nodeCount(): number {
    return this.tree.size;
  }

  /** Adds an entry, and gives its position. */
  add(header: Header): number {
    const { tree } = this;
    const entry = this.entries.add(header);
    const path = this.place(header.path);
    if (path !== header.path) this.spell(entry, header.path, path);

    const node = tree.add(path);
    const isNew = !this.has(node);
    const last = this.lastEntryAt(node);
    if (last === undefined) this.firstEntries.set(node, entry);
    else this.successors.set(last, entry);
    this.lastEntries.set(node, entry);
    // The folder gains this node, or a twin of it if the path has had an entry before.
    let added = node;
    if (header.type !== 'directory' && (node === ROOT || this.childCountOf(node) > 0)) {
      added = this.addTwin(node, entry);
    } else {
      const earlier = this.entryOf(node);
      if (earlier !== undefined) added = this.addTwin(node, earlier);
      this.hold(node, entry);
    }
    if (isNew) this.attach(node);

    for (let above = added; above !== ROOT;) {
      above = tree.parentOf(above);
      this.bytesBeneath.add(above, header.size);
      this.entriesBeneath.add(above, 1);
    }
    return entry;
  }

  /** Starts a resolver for a part of the entries, which `feed` hands to it. */
  newResolver(): LinkResolver {
    return new LinkResolver(this.tree, 'posix', this.place);
  }

  /** With an `origin`, the entry's name counts as that of a copy of the origin. */
  feed(resolver: LinkResolver, entry: number, origin = entry): void {
    const [type, linkTarget] = [this.entries.typeOf(origin), this.entries.linkTargetOf(origin)];
    resolver.add(this.pathNodeOf(entry), origin, { type, linkTarget });
  }

  has(node: number): boolean {
    return node === ROOT || this.heldEntries.has(node) || this.childCountOf(node) > 0;
  }

  /** The path must be normalised. */
  find(path: ByteString): number | undefined {
    const node = this.tree.find(path);
    return node !== undefined && this.has(node) ? node : undefined;
  }

  findChild(parent: number, name: string): number | undefined {
    const node = this.tree.findChild(parent, name);
    return node !== undefined && this.has(node) ? node : undefined;
  }

  entryOf(node: number): number | undefined {
    return this.heldEntries.get(node);
  }

  nodeOf(entry: number): number {
    return this.nodes.get(entry);
  }

  /** Gives the node that an entry's path leads to, which is its own unless that is a twin. */
  pathNodeOf(entry: number): number {
    const node = this.nodeOf(entry);
    return this.pathNodes.get(node) ?? node;
  }

  /** Gives the last entry with a node's path. A folder that the archive only implies has none. */
  lastEntryAt(node: number): number | undefined {
    return this.lastEntries.get(node);
  }

  /** Gives the next entry with the same path. */
  successorOf(entry: number): number | undefined {
    return this.successors.get(entry);
  }

  /** Gives every entry with the path that leads to `node`, in archive order. */
  versionsOf(node: number): number[] {
    const versions: number[] = [];
    let entry = this.firstEntries.get(node);
    for (; entry !== undefined; entry = this.successorOf(entry)) versions.push(entry);
    return versions;
  }

  /** Says whether a node's path leads to another node. */
  isTwin(node: number): boolean {
    return this.pathNodes.has(node);
  }

  isFolder(node: number): boolean {
    return this.typeOf(node) === 'directory';
  }

  parentOf(node: number): number {
    return this.tree.parentOf(node);
  }

  childCountOf(node: number): number {
    return this.childCounts.get(node);
  }

  /** Gives a node's children in the order of their arrival, without the first `skip` of them. */
  childrenOf(node: number, skip = 0): Uint32Array {
    const children = new Uint32Array(this.childCountOf(node) - skip);
    let child = this.newestChildren.get(node);
    for (let at = children.length - 1; at >= 0; at--) {
      children[at] = child;
      child = this.olderSiblings.get(child);
    }
    return children;
  }

  nameOf(node: number): ByteString {
    return this.tree.nameOf(node);
  }

  /** The path is normalised. */
  pathOf(node: number): ByteString {
    return this.tree.pathOf(node);
  }

  /** Gives the path as the entry's header has it. */
  storedPath(entry: number): ByteString {
    const odd = this.oddSpellings.get(entry);
    if (odd !== undefined) return this.oddPaths.get(odd);
    const prefix = PREFIXES[this.prefixes.get(entry)] ?? '';
    return byteString(prefix + this.pathOf(this.nodeOf(entry)));
  }

  typeOf(node: number): EntryType {
    const entry = this.entryOf(node);
    return entry === undefined ? 'directory' : this.entries.typeOf(entry);
  }

  /** A folder's size is the sum of all that is in it. */
  sizeOf(node: number): number {
    const entry = this.entryOf(node);
    return this.bytesBeneath.get(node) + (entry === undefined ? 0 : this.entries.sizeOf(entry));
  }

  /** Counts the entries that lie at or beneath a node. */
  countOf(node: number): number {
    return this.entriesBeneath.get(node) + (this.heldEntries.has(node) ? 1 : 0);
  }

  save(): Uint8Array[] {
    return this.stores().flatMap((store) => store.save());
  }

  load(parts: SavedParts): void {
    for (const store of this.stores()) store.load(parts);
  }

  private stores(): Storable[] {
    return [
      this.entries,
      this.tree,
      this.nodes,
      this.prefixes,
      this.oddSpellings,
      this.oddPaths,
      this.successors,
      this.heldEntries,
      this.firstEntries,
      this.lastEntries,
      this.newestChildren,
      this.olderSiblings,
      this.pathNodes,
      this.childCounts,
      this.bytesBeneath,
      this.entriesBeneath,
    ];
  }

  private spell(entry: number, stored: ByteString, path: ByteString): void {
    const prefix = stored.endsWith(path)
      ? PREFIXES.indexOf(stored.slice(0, stored.length - path.length))
      : -1;
    if (prefix >= 0) this.prefixes.set(entry, prefix);
    else this.oddSpellings.set(entry, this.oddPaths.add(stored));
  }

  private hold(node: number, entry: number): void {
    this.heldEntries.set(node, entry);
    this.nodes.set(entry, node);
  }

  private addTwin(node: number, entry: number): number {
    const twin = this.tree.addTwin(node);
    this.hold(twin, entry);
    this.pathNodes.set(twin, node);
    this.link(twin);
    return twin;
  }

  /** Links a new node to its folder, and any new folders above it to theirs. */
  private attach(node: number): void {
    for (let child = node; ; child = this.parentOf(child)) {
      const folder = this.parentOf(child);
      const wasThere = this.has(folder);
      const entry = this.childCountOf(folder) === 0 ? this.entryOf(folder) : undefined;
      if (entry !== undefined && this.entries.typeOf(entry) !== 'directory') {
        this.heldEntries.set(folder, undefined);
        this.addTwin(folder, entry);
      }
      this.link(child);
      if (wasThere) return;
    }
  }

  private link(node: number): void {
    const folder = this.parentOf(node);
    this.olderSiblings.set(node, this.newestChildren.get(folder));
    this.newestChildren.set(folder, node);
    this.childCounts.add(folder, 1);
  }
}
