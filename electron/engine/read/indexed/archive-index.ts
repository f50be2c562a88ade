import type { EntryType } from '../../../../shared/entry-kind.js';
import { byteString, type ByteString } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { Parts, Storable } from '../../base/storable.js';
import { StringPool } from '../../base/string-pool.js';
import type { StoredHeader } from '../../model/header.js';
import { normalised } from '../../model/path.js';
import { PathTree, ROOT } from '../../model/path-tree.js';
import { EntryTable } from './entry-table.js';

/** What usually stands before the normalised path in a stored name. */
const PREFIXES = ['', './', '/'];

/**
 * An archive's entries as a tree. Every entry has exactly one node, and a folder that the archive
 * only implies has a node without an entry. The node that a path leads to holds its last entry;
 * earlier ones, and a file whose name is also a folder's, stand beside it as twins.
 */
export class ArchiveIndex implements Storable {
  readonly entries = new EntryTable();
  /** The checks borrow it, and may add nodes that are no part of the index. */
  readonly tree = new PathTree();

  // By entry.
  private readonly nodes = new Column(Uint32Array);
  /** An index into `PREFIXES`; past those, into `oddPaths`. */
  private readonly spellings = new Column(Uint32Array);
  private readonly oddPaths = new StringPool();

  // By node. The root is nobody's child or twin, so its number stands for none.
  /** One more than the entry. */
  private readonly heldEntries = new Column(Uint32Array);
  private readonly newestChildren = new Column(Uint32Array);
  private readonly olderSiblings = new Column(Uint32Array);
  private readonly olderTwins = new Column(Uint32Array);
  private readonly childCounts = new Column(Uint32Array);
  private readonly bytesBeneath = new Column(Float64Array);
  private readonly entriesBeneath = new Column(Uint32Array);

  /** One more than the highest node. */
  get nodeCount(): number {
    return this.tree.size;
  }

  add(header: StoredHeader): void {
    const { tree } = this;
    const entry = this.entries.add(header);
    const path = normalised(header.path);
    if (path !== header.path) this.spell(entry, header.path, path);

    const node = tree.add(path);
    const isNew = !this.has(node);
    // The node that is added to its folder: a twin, if the path has had an entry before.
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
  }

  has(node: number): boolean {
    return node === ROOT || this.heldEntries.get(node) > 0 || this.childCountOf(node) > 0;
  }

  /** The path must be normalised. */
  find(path: ByteString): number | undefined {
    const node = this.tree.find(path);
    return node !== undefined && this.has(node) ? node : undefined;
  }

  entryOf(node: number): number | undefined {
    const held = this.heldEntries.get(node);
    return held === 0 ? undefined : held - 1;
  }

  nodeOf(entry: number): number {
    return this.nodes.get(entry);
  }

  /** Every entry with the path that leads to `node`, in archive order. */
  versionsOf(node: number): number[] {
    const versions: number[] = [];
    let twin = node;
    do {
      const entry = this.entryOf(twin);
      if (entry !== undefined) versions.push(entry);
      twin = this.olderTwins.get(twin);
    } while (twin !== ROOT);
    return versions.sort((a, b) => a - b);
  }

  /** Whether its path leads to another node. */
  isTwin(node: number): boolean {
    return node !== ROOT && this.tree.findChild(this.parentOf(node), this.nameOf(node)) !== node;
  }

  parentOf(node: number): number {
    return this.tree.parentOf(node);
  }

  childCountOf(node: number): number {
    return this.childCounts.get(node);
  }

  /** In the order of their arrival, without the first `skip` of them. */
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

  /** Normalised. */
  pathOf(node: number): ByteString {
    return this.tree.pathOf(node);
  }

  /** As the entry's header has it. */
  storedPath(entry: number): ByteString {
    const spelling = this.spellings.get(entry);
    const prefix = PREFIXES[spelling];
    if (prefix === undefined) return this.oddPaths.get(spelling - PREFIXES.length);
    return byteString(prefix + this.pathOf(this.nodeOf(entry)));
  }

  typeOf(node: number): EntryType {
    const entry = this.entryOf(node);
    return entry === undefined ? 'directory' : this.entries.typeOf(entry);
  }

  /** Of a folder, the sum of all that is in it. */
  sizeOf(node: number): number {
    const entry = this.entryOf(node);
    return this.bytesBeneath.get(node) + (entry === undefined ? 0 : this.entries.sizeOf(entry));
  }

  /** How many entries lie at or beneath a node. */
  countOf(node: number): number {
    return this.entriesBeneath.get(node) + Math.min(this.heldEntries.get(node), 1);
  }

  save(): Uint8Array[] {
    return this.stores().flatMap((store) => store.save());
  }

  load(parts: Parts): void {
    for (const store of this.stores()) store.load(parts);
  }

  private stores(): Storable[] {
    return [
      ...[this.entries, this.tree, this.nodes, this.spellings, this.oddPaths, this.heldEntries],
      ...[this.newestChildren, this.olderSiblings, this.olderTwins, this.childCounts],
      ...[this.bytesBeneath, this.entriesBeneath],
    ];
  }

  private spell(entry: number, stored: ByteString, path: ByteString): void {
    const prefix = stored.endsWith(path)
      ? PREFIXES.indexOf(stored.slice(0, stored.length - path.length))
      : -1;
    this.spellings.set(entry, prefix < 0 ? PREFIXES.length + this.oddPaths.add(stored) : prefix);
  }

  private hold(node: number, entry: number): void {
    this.heldEntries.set(node, entry + 1);
    this.nodes.set(entry, node);
  }

  private addTwin(node: number, entry: number): number {
    const twin = this.tree.addTwin(node);
    this.hold(twin, entry);
    this.olderTwins.set(twin, this.olderTwins.get(node));
    this.olderTwins.set(node, twin);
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
        this.heldEntries.set(folder, 0);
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
