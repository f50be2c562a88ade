import { ENTRY_TYPES, type EntryType } from '../../../shared/entry-kind.js';
import type { ByteString } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import type { Header } from '../model/header.js';
import { normalised } from '../model/path.js';
import { PathTree } from '../model/path-tree.js';

/** What a hard link stands for, by entry index. */
export interface HardLink {
  /** The link's own name, as it is stored. */
  readonly path: ByteString;
  /** The entry that it names, which may be another link. */
  readonly target: number;
  /** Where the chain of links ends. */
  readonly origin: number;
}

/** Which entry has which name, and which names share a file: what one pass over the headers tells. */
export class Catalogue {
  readonly tree = new PathTree();
  /** In archive order, and complete after `finish`. A link that leads nowhere is not among them. */
  readonly hardLinks = new Map<number, HardLink>();
  count = 0;

  private readonly nodes = new Column(Uint32Array);
  private readonly types = new Column(Uint8Array);
  // These two hold an index plus one, so that 0 means none.
  private readonly lastEntries = new Column(Uint32Array);
  private readonly successors = new Column(Uint32Array);
  private readonly parents = new Column(Uint8Array);
  /** A name stands for a target that has yet to come. */
  private readonly links = new Map<number, { path: ByteString; target: number | ByteString }>();

  /** `placeOf` gives the normalised path under which a stored name is filed. */
  constructor(private readonly placeOf: (name: ByteString) => ByteString = normalised) {}

  /** Returns the entry's index. */
  add({ path, type, linkTarget }: Header): number {
    const index = this.count++;
    if (type === 'hardlink') {
      this.links.set(index, { path, target: this.entryNamed(linkTarget) ?? linkTarget });
    }
    const known = this.tree.size;
    const node = this.tree.add(this.placeOf(path));
    for (let made = known; made < this.tree.size; made++) {
      this.parents.set(this.tree.parentOf(made), 1);
    }
    const replaced = this.entryAt(node);
    if (replaced !== undefined) this.successors.set(replaced, index + 1);
    this.lastEntries.set(node, index + 1);
    this.nodes.set(index, node);
    this.types.set(index, ENTRY_TYPES.indexOf(type));
    return index;
  }

  finish(): void {
    const targetOf = (link: number): number | undefined => {
      const target = this.links.get(link)?.target;
      return typeof target === 'string' ? this.entryNamed(target) : target;
    };
    const origins = new Map<number, number | undefined>();
    for (const [link, { path }] of this.links) {
      const chain: number[] = [];
      let at: number | undefined = link;
      for (; at !== undefined && this.links.has(at) && !origins.has(at); at = targetOf(at)) {
        // A chain that meets itself finds this, and so leads nowhere.
        origins.set(at, undefined);
        chain.push(at);
      }
      const origin = at !== undefined && origins.has(at) ? origins.get(at) : at;
      for (const passed of chain) origins.set(passed, origin);
      const target = targetOf(link);
      if (origin === undefined || target === undefined) continue;
      if (this.typeOf(origin) !== 'directory') this.hardLinks.set(link, { path, target, origin });
    }
  }

  nodeOf(index: number): number {
    return this.nodes.get(index);
  }

  typeOf(index: number): EntryType {
    return ENTRY_TYPES[this.types.get(index)] ?? 'other';
  }

  /** The entry that holds this one's content: itself, unless it is a hard link. */
  originOf(index: number): number {
    return this.hardLinks.get(index)?.origin ?? index;
  }

  /** The last entry with this name; none for a folder that the archive only implies. */
  entryAt(node: number): number | undefined {
    const entry = this.lastEntries.get(node);
    return entry === 0 ? undefined : entry - 1;
  }

  /** The next entry with the same name. */
  successorOf(index: number): number | undefined {
    const entry = this.successors.get(index);
    return entry === 0 ? undefined : entry - 1;
  }

  /** Also true of a file or link that has entries beneath it. */
  isFolder(node: number): boolean {
    const entry = this.entryAt(node);
    return entry === undefined || this.typeOf(entry) === 'directory' || this.parents.get(node) > 0;
  }

  private entryNamed(name: ByteString): number | undefined {
    const node = this.tree.find(this.placeOf(name));
    return node === undefined ? undefined : this.entryAt(node);
  }
}
