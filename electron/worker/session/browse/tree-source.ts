import type { Finding } from '../../../../shared/finding.js';
import type { ColumnId, Row } from '../../../../shared/ipc/browse-calls.js';
import { type ByteString, toText } from '../../../engine/base/index.js';
import { TARBOMB, titleOf } from '../../../engine/checks/index.js';
import { ROOT } from '../../../engine/model/index.js';
import type { ArchiveIndex, Findings } from '../../../engine/read/index.js';

/** Offers all that the view knows of a tree. It may grow; any other change needs a new source. */
export interface TreeSource {
  /** The revision changes whenever the tree has grown. */
  readonly revision: number;
  /** The count is one more than the highest node. */
  readonly nodeCount: number;
  has(node: number): boolean;
  parentOf(node: number): number;
  nameOf(node: number): ByteString;
  pathOf(node: number): ByteString;
  /** The path must be normalised. */
  find(path: ByteString): number | undefined;
  isFolder(node: number): boolean;
  totalsOf(node: number): Pick<Row, 'size' | 'count'>;
  childCountOf(node: number): number;
  /** Gives the children as a new array, in the order of their arrival, without the first `skip`. */
  childrenOf(node: number, skip?: number): Uint32Array;
  /**
   * For any one column, this gives either a whole number for every node or a text for every node.
   */
  sortKey(column: Exclude<ColumnId, 'name'>, node: number): number | string;
  row(node: number): Row;
}

/** Offers the tree of an archive as it is stored. */
export class IndexSource implements TreeSource {
  private readonly owners = new Map<number, string>();

  constructor(
    private readonly index: ArchiveIndex,
    private readonly findings: Findings,
    private readonly isRootExpected = (): boolean => false,
    private readonly fateAt?: (node: number) => Row['fate'],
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

  pathOf(node: number): ByteString {
    return this.index.pathOf(node);
  }

  find(path: ByteString): number | undefined {
    return this.index.find(path);
  }

  totalsOf(node: number): Pick<Row, 'size' | 'count'> {
    return { size: this.index.sizeOf(node), count: this.index.countOf(node) };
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
    const kinds = this.kindsAt(node);
    return {
      node,
      entry,
      parent: index.parentOf(node),
      name: toText(index.nameOf(node)),
      path: toText(index.pathOf(node)),
      type: index.typeOf(node),
      ...this.totalsOf(node),
      mtime: entry === undefined ? undefined : index.entries.mtimeOf(entry),
      mode: entry === undefined ? undefined : index.entries.modeOf(entry),
      owner: entry === undefined ? '' : this.ownerOf(entry),
      linkTarget: entry === undefined ? '' : toText(index.entries.linkTargetOf(entry)),
      isReplaced: index.isTwin(node) && index.nameOf(node) !== '',
      fate: this.fateAt?.(node),
      marker: kinds[0] && { severity: kinds[0].severity, titles: kinds.map(titleOf) },
    };
  }

  /**
   * A tarbomb's findings name each top-level item but the first, which is no more at home than the
   * others. So all of them are marked, and nothing in them, unless the user has named the right
   * one.
   */
  private kindsAt(node: number): Pick<Finding, 'code' | 'severity'>[] {
    const kinds = this.findings.kindsAt(node);
    const isTarbomb = (this.findings.listOf(TARBOMB)?.count ?? 0) > 0;
    if (!isTarbomb || this.isRootExpected()) return kinds;
    const others = kinds.filter(({ code }) => code !== TARBOMB.code);
    if (this.index.parentOf(node) !== ROOT) return others;
    const errors = others.filter(({ severity }) => severity === 'error');
    return [...errors, TARBOMB, ...others.slice(errors.length)];
  }

  private ownerOf(entry: number): string {
    const id = this.index.entries.ownerIdOf(entry);
    let owner = this.owners.get(id);
    if (owner === undefined)
      this.owners.set(id, (owner = toText(this.index.entries.ownerOf(entry))));
    return owner;
  }
}
