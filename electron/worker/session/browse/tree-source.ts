import type { ColumnId, Row } from '../../../../shared/ipc/browse-calls.js';
import { type ByteString, toText } from '../../../engine/base/index.js';
import { titleOf } from '../../../engine/checks/index.js';
import type { ArchiveIndex, Findings } from '../../../engine/read/index.js';

/** All that the view knows of a tree. It may grow; any other change needs a new source. */
export interface TreeSource {
  /** Changes whenever it has grown. */
  readonly revision: number;
  /** One more than the highest node. */
  readonly nodeCount: number;
  has(node: number): boolean;
  parentOf(node: number): number;
  nameOf(node: number): ByteString;
  isFolder(node: number): boolean;
  childCountOf(node: number): number;
  /** A new array, in the order of their arrival, without the first `skip` of them. */
  childrenOf(node: number, skip?: number): Uint32Array;
  /** A whole number for every node, or a text for every node. */
  sortKey(column: Exclude<ColumnId, 'name'>, node: number): number | string;
  row(node: number): Row;
}

/** The tree of an archive as it is stored. */
export class IndexSource implements TreeSource {
  private readonly owners = new Map<number, string>();

  constructor(
    private readonly index: ArchiveIndex,
    private readonly findings: Findings,
  ) {}

  get revision(): number {
    return this.index.entries.count;
  }

  get nodeCount(): number {
    return this.index.nodeCount;
  }

  has(node: number): boolean {
    return this.index.has(node);
  }

  parentOf(node: number): number {
    return this.index.parentOf(node);
  }

  nameOf(node: number): ByteString {
    return this.index.nameOf(node);
  }

  isFolder(node: number): boolean {
    return this.index.typeOf(node) === 'directory';
  }

  childCountOf(node: number): number {
    return this.index.childCountOf(node);
  }

  childrenOf(node: number, skip?: number): Uint32Array {
    return this.index.childrenOf(node, skip);
  }

  sortKey(column: Exclude<ColumnId, 'name'>, node: number): number | string {
    const { entries } = this.index;
    const entry = this.index.entryOf(node);
    switch (column) {
      case 'size':
        return this.index.sizeOf(node);
      case 'mtime':
        return entry === undefined ? 0 : entries.mtimeOf(entry);
      case 'mode':
        return entry === undefined ? 0 : entries.modeOf(entry);
      case 'owner':
        return entry === undefined ? '' : this.ownerOf(entry);
      case 'linkTarget':
        return entry === undefined ? '' : toText(entries.linkTargetOf(entry));
    }
  }

  row(node: number): Row {
    const { index } = this;
    const entry = index.entryOf(node);
    const kinds = this.findings.kindsAt(node);
    return {
      node,
      entry,
      parent: index.parentOf(node),
      name: toText(index.nameOf(node)),
      path: toText(index.pathOf(node)),
      type: index.typeOf(node),
      size: index.sizeOf(node),
      count: index.countOf(node),
      mtime: entry === undefined ? undefined : index.entries.mtimeOf(entry),
      mode: entry === undefined ? undefined : index.entries.modeOf(entry),
      owner: entry === undefined ? '' : this.ownerOf(entry),
      linkTarget: entry === undefined ? '' : toText(index.entries.linkTargetOf(entry)),
      isReplaced: index.isTwin(node) && index.nameOf(node) !== '',
      marker: kinds[0] && { severity: kinds[0].severity, titles: kinds.map(titleOf) },
    };
  }

  private ownerOf(entry: number): string {
    const id = this.index.entries.ownerIdOf(entry);
    let owner = this.owners.get(id);
    if (owner === undefined)
      this.owners.set(id, (owner = toText(this.index.entries.ownerOf(entry))));
    return owner;
  }
}
