import type { ColumnId, Row, RowEdit } from '../../../../shared/ipc/browse-calls.js';
import type { Staged } from '../../../../shared/ipc/tool-calls.js';
import { type ByteString, toText } from '../../../engine/base/index.js';
import { ROOT } from '../../../engine/model/index.js';
import type { ArchiveIndex } from '../../../engine/read/index.js';
import type { EditedTree } from '../../../engine/verbs/edit/index.js';
import type { TreeSource } from '../browse/tree-source.js';

interface Totals {
  readonly size: number;
  readonly count: number;
}

/**
 * Offers an archive's tree as saving will leave it, but with what is deleted still in sight. The
 * earlier versions of a name go wherever the last one goes.
 */
export class EditedSource implements TreeSource {
  readonly revision: number;

  /** Added files have taken the names of these nodes. */
  private readonly hidden: ReadonlySet<number>;
  /** Maps an earlier version of a name that has changed to the node of its last version. */
  private readonly lastVersions = new Map<number, number>();
  /** Holds the children of the folders that something has left or entered. */
  private readonly children = new Map<number, Uint32Array>();
  /**
   * Holds the totals of the folders with a change somewhere in them, once they have been asked for.
   */
  private readonly totals = new Map<number, Totals | undefined>();

  constructor(
    private readonly stored: TreeSource,
    private readonly index: ArchiveIndex,
    private readonly tree: EditedTree,
  ) {
    this.revision = stored.revision;
    this.hidden = new Set(tree.replaced.values());

    for (const node of [...tree.places.keys(), ...tree.removed]) {
      for (const twin of this.twinsOf(node)) this.lastVersions.set(twin, node);
    }

    const arrivals = new Map<number, number[]>();
    const arrivalsIn = (folder: number): number[] => {
      if (!arrivals.has(folder)) arrivals.set(folder, []);
      return arrivals.get(folder) ?? [];
    };
    for (const [node, { parent }] of tree.places) {
      for (const version of [node, ...this.twinsOf(node)]) arrivalsIn(parent).push(version);
      if (!tree.isNew(node)) arrivalsIn(stored.parentOf(node));
    }
    const stays = (node: number): boolean => !tree.places.has(this.lastVersionOf(node));
    for (const [folder, arrived] of arrivals) {
      const before = tree.isNew(folder) ? [] : stored.childrenOf(folder).filter(stays);
      this.children.set(
        folder,
        Uint32Array.from([...before, ...arrived]).filter((node) => this.has(node)),
      );
    }
    for (const folder of [
      ...arrivals.keys(),
      ...[...tree.removed].map((node) => tree.parentOf(node)),
    ]) {
      for (let at = folder; !this.totals.has(at); at = this.parentOf(at))
        this.totals.set(at, undefined);
    }
  }

  get nodeCount(): number {
    return this.tree.size;
  }

  /** A folder that is renamed, moved or deleted counts once. */
  get counts(): Staged['counts'] {
    const { tree } = this;
    const counts = { added: 0, replaced: 0, renamed: 0, moved: 0, deleted: 0 };
    for (const node of new Set([...tree.places.keys(), ...tree.removed])) {
      const kind = this.has(node) ? this.editOf(node)?.kind : undefined;
      const isLoss = tree.removed.has(node) && (!tree.isNew(node) || tree.replaced.has(node));
      if (kind !== undefined && kind !== 'within' && (kind !== 'deleted' || isLoss)) counts[kind]++;
    }
    return counts;
  }

  has(node: number): boolean {
    const exists = this.tree.isNew(node) ? node < this.tree.size : this.stored.has(node);
    return exists && !this.hidden.has(this.lastVersionOf(node));
  }

  find(path: ByteString): number | undefined {
    return this.tree.find(path);
  }

  isDeleted(node: number): boolean {
    return this.tree.isRemoved(this.lastVersionOf(node));
  }

  parentOf(node: number): number {
    return this.tree.parentOf(this.lastVersionOf(node));
  }

  nameOf(node: number): ByteString {
    return this.tree.nameOf(this.lastVersionOf(node));
  }

  pathOf(node: number): ByteString {
    return this.tree.pathOf(this.lastVersionOf(node));
  }

  isFolder(node: number): boolean {
    return this.tree.isFolder(node);
  }

  childCountOf(node: number): number {
    return (
      this.children.get(node)?.length ??
      (this.tree.isNew(node) ? 0 : this.stored.childCountOf(node))
    );
  }

  childrenOf(node: number, skip = 0): Uint32Array {
    const children = this.children.get(node)?.slice(skip);
    return (
      children ?? (this.tree.isNew(node) ? new Uint32Array(0) : this.stored.childrenOf(node, skip))
    );
  }

  sortKey(column: Exclude<ColumnId, 'name'>, node: number): number | string {
    if (column === 'size') return this.totalsOf(node).size;
    return this.tree.isNew(node)
      ? (this.newRow(node)[column] ?? 0)
      : this.stored.sortKey(column, node);
  }

  row(node: number): Row {
    return {
      ...(this.tree.isNew(node) ? this.newRow(node) : this.stored.row(node)),
      ...this.totalsOf(node),
      parent: this.parentOf(node),
      name: toText(this.nameOf(node)),
      path: toText(this.pathOf(node)),
      edit: this.editOf(this.lastVersionOf(node)),
    };
  }

  private lastVersionOf(node: number): number {
    return this.lastVersions.get(node) ?? node;
  }

  private twinsOf(node: number): number[] {
    const { index } = this;
    const versions = this.tree.isNew(node) ? [] : index.versionsOf(node);
    return versions.map((entry) => index.nodeOf(entry)).filter((twin) => twin !== node);
  }

  private newRow(node: number): Row {
    const header = this.tree.additions.get(node)?.header;
    return {
      node,
      entry: undefined,
      parent: ROOT,
      name: '',
      path: '',
      type: header?.type ?? 'directory',
      size: header?.size ?? 0,
      count: header === undefined ? 0 : 1,
      mtime: header?.mtime,
      mode: header?.mode,
      owner: '',
      linkTarget: header === undefined ? '' : toText(header.linkTarget),
      isReplaced: false,
      marker: undefined,
    };
  }

  totalsOf(node: number): Totals {
    const { tree, index } = this;
    if (!this.totals.has(node)) {
      const { size, count } = tree.isNew(node)
        ? this.newRow(node)
        : { size: index.sizeOf(node), count: index.countOf(node) };
      return { size, count };
    }
    let totals = this.totals.get(node);
    if (totals === undefined) {
      const isEntry = tree.isNew(node)
        ? tree.additions.has(node)
        : index.entryOf(node) !== undefined;
      let [size, count] = [0, Number(isEntry)];
      for (const child of this.childrenOf(node)) {
        if (tree.removed.has(this.lastVersionOf(child))) continue;
        const inner = this.totalsOf(child);
        size += inner.size;
        count += inner.count;
      }
      this.totals.set(node, (totals = { size, count }));
    }
    return totals;
  }

  private editOf(node: number): RowEdit | undefined {
    const { tree, index } = this;
    const isNew = tree.isNew(node);
    if (tree.isRemoved(node)) return { kind: 'deleted', isNew };
    if (isNew) {
      const source = tree.additions.get(node)?.source;
      return {
        kind: tree.replaced.has(node) ? 'replaced' : 'added',
        from: source && toText(source),
        isNew,
      };
    }
    if (!tree.places.has(node))
      return this.totals.has(node) ? { kind: 'within', isNew } : undefined;
    const kind = tree.parentOf(node) === index.parentOf(node) ? 'renamed' : 'moved';
    return { kind, from: toText(index.pathOf(node)), isNew };
  }
}
