import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Place, View } from '../../../../shared/ipc/browse-calls.js';
import { Column, fromText } from '../../../engine/base/index.js';
import { ROOT } from '../../../engine/model/index.js';
import { NameFilter } from './name-filter.js';
import { NameKeys, plain } from './name-keys.js';
import { Ordering } from './ordering.js';
import type { TreeSource } from './tree-source.js';

/** So many nodes are prepared between two turns of the event loop. */
const SLICE = 32_768;

/** A visitor is shown one row, and says whether to go on. */
type Visitor = (node: number, position: number, level: number, at: number, of: number) => boolean;

/**
 * Gives the rows of a tree, for an order, a filter and the folders that are open. There is no list
 * of them: it knows how many rows each open folder has, and sorts only the folders it is asked
 * about.
 */
export class TreeView {
  private keys: NameKeys;
  private ordering: Ordering;
  private view: View = { sort: 'name', descending: false, filter: '' };
  private filter: NameFilter | undefined;
  /**
   * These hold the folders that the user has opened or closed: without a filter, and under the
   * present one.
   */
  readonly choices = new Map<number, boolean>();
  private readonly filteredChoices = new Map<number, boolean>();

  private revision = -1;
  private readonly children = new Map<number, Uint32Array>();
  /** Holds how many rows lie beneath each open folder. */
  private heights: Column | undefined;

  constructor(public source: TreeSource) {
    this.keys = new NameKeys(source);
    this.ordering = new Ordering(source, this.keys);
  }

  /** Shows a changed tree, whose nodes have kept their numbers. */
  replaceSource(source: TreeSource): void {
    this.source = source;
    this.keys = new NameKeys(source);
    this.ordering = new Ordering(source, this.keys);
    this.filter &&= new NameFilter(this.filter.text, source, this.keys);
    this.revision = -1;
  }

  /** Takes in the view, and whatever the scan has added. It must be called before each question. */
  arrange(view: View): this {
    const { source } = this;
    const isSame = JSON.stringify(view) === JSON.stringify(this.view);
    if (isSame && this.revision === source.revision) return this;
    if (view.filter !== this.view.filter) {
      this.filter = view.filter === '' ? undefined : new NameFilter(view.filter, source, this.keys);
      this.filteredChoices.clear();
    }
    this.filter?.catchUp();
    const [only] = source.childCountOf(ROOT) === 1 ? source.childrenOf(ROOT) : [];
    if (only !== undefined && !this.choices.has(only)) this.choices.set(only, true);
    this.view = view;
    this.revision = source.revision;
    this.children.clear();
    this.heights = undefined;
    return this;
  }

  /** Does, a slice at a time, what the first filter or a huge folder would otherwise wait for. */
  async prepare(signal: { readonly aborted: boolean }): Promise<void> {
    while (!signal.aborted && !this.keys.catchUp(SLICE)) await nextTurn();
    for (let node = ROOT; node < this.source.nodeCount; node++) {
      if (signal.aborted || this.source.childCountOf(node) <= SLICE) continue;
      this.ordering.catchUp(node);
      await nextTurn();
    }
  }

  get total(): number {
    return this.heightOf(ROOT);
  }

  get matches(): number | undefined {
    return this.filter?.matches;
  }

  setOpen(node: number, open: boolean, deep = false): void {
    const choices = this.filter ? this.filteredChoices : this.choices;
    const waiting = [node];
    for (let folder; (folder = waiting.pop()) !== undefined;) {
      choices.set(folder, open);
      for (const child of deep ? this.source.childrenOf(folder) : []) {
        if (this.source.childCountOf(child) > 0) waiting.push(child);
      }
    }
    this.heights = undefined;
  }

  /** Opens or closes a folder of the unfiltered tree, whatever the filter is now. */
  restoreChoice(folder: number, open: boolean): void {
    this.choices.set(folder, open);
    this.heights = undefined;
  }

  /** Opens the folders above a node, and gives its position. */
  reveal(node: number): number | undefined {
    for (let at = node; at !== ROOT;) {
      at = this.source.parentOf(at);
      if (!this.isOpen(at)) this.setOpen(at, true);
    }
    return this.positionOf(node);
  }

  /** Gives a node's row, or undefined for a node that is not shown. */
  positionOf(node: number): number | undefined {
    if (node === ROOT || !this.source.has(node)) return undefined;
    let position = -1;
    for (let at = node; at !== ROOT;) {
      const folder = this.source.parentOf(at);
      const siblings = this.isOpen(folder) ? this.childrenOf(folder) : undefined;
      const before = siblings?.indexOf(at) ?? -1;
      if (siblings === undefined || before < 0) return undefined;
      for (let place = 0; place < before; place++) position += this.heightOf(siblings[place] ?? 0);
      position += before + 1;
      at = folder;
    }
    return position;
  }

  places(start: number, count: number): Place[] {
    const places: Place[] = [];
    this.walk(start, start + count, (node, position, level, at, siblings) => {
      const isOpen = this.source.childCountOf(node) > 0 ? this.isOpen(node) : undefined;
      const isContext = this.isContext(node);
      places.push({ node, position, level, ordinal: at + 1, siblings, isOpen, isContext });
      return true;
    });
    return places;
  }

  /** Under a filter, a folder that is shown only in part must not stand for all that is in it. */
  nodes(start: number, end: number): Uint32Array {
    const nodes = new Uint32Array(end - start);
    let count = 0;
    this.walk(start, end, (node) => {
      if (!this.isContext(node)) nodes[count++] = node;
      return true;
    });
    return nodes.slice(0, count);
  }

  /**
   * Finds the first row from `start` on, going round, whose name begins with `prefix`. With no
   * prefix, it finds the first that is more than context.
   */
  search(prefix: string, start: number): number | undefined {
    const key = fromText(plain(prefix));
    let found: number | undefined;
    const look: Visitor = (node, position) => {
      if (this.keys.startsWith(node, key) && (key !== '' || !this.isContext(node)))
        found = position;
      return found === undefined;
    };
    if (this.walk(start, this.total, look)) this.walk(0, start, look);
    return found;
  }

  /** Visits the rows from `start` up to `end`, and says whether the visitor let it finish. */
  private walk(start: number, end: number, visit: Visitor): boolean {
    const within = (folder: number, first: number, level: number): boolean => {
      const nodes = this.childrenOf(folder);
      for (let at = 0, position = first; at < nodes.length && position < end; at++) {
        const node = nodes[at] ?? 0;
        const height = this.heightOf(node);
        if (position >= start && !visit(node, position, level, at, nodes.length)) return false;
        const isEntered = height > 0 && position + height >= start;
        if (isEntered && !within(node, position + 1, level + 1)) return false;
        position += height + 1;
      }
      return true;
    };
    return within(ROOT, 0, 1);
  }

  private isContext(node: number): boolean {
    return this.isSifted(node) && this.filter?.isMatch(node) === false;
  }

  /** A folder that matches, with no match in it, opens to show all that it holds. */
  private isSifted(folder: number): boolean {
    return (
      this.filter !== undefined && (folder === ROOT || this.filter.shownChildrenOf(folder) > 0)
    );
  }

  private isOpen(folder: number): boolean {
    if (folder === ROOT) return true;
    if (this.filter === undefined) return this.choices.get(folder) ?? false;
    return this.filteredChoices.get(folder) ?? this.isSifted(folder);
  }

  private childrenOf(folder: number): Uint32Array {
    let nodes = this.children.get(folder);
    if (nodes === undefined) {
      const isShown = this.isSifted(folder) ? this.filter?.isShown : undefined;
      this.children.set(folder, (nodes = this.ordering.childrenOf(folder, this.view, isShown)));
    }
    return nodes;
  }

  private heightOf(node: number): number {
    return (this.heights ??= this.measure()).get(node);
  }

  private measure(): Column {
    const { source, filter } = this;
    const heights = new Column(Uint32Array);
    const addRows = (folder: number, rows: number): void => {
      for (let at = folder; this.isOpen(at); at = source.parentOf(at)) {
        heights.add(at, rows);
        if (at === ROOT) return;
      }
    };
    if (filter === undefined) addRows(ROOT, source.childCountOf(ROOT));
    else for (const folder of filter.folders) addRows(folder, filter.shownChildrenOf(folder));
    for (const folder of (filter ? this.filteredChoices : this.choices).keys()) {
      if (
        folder !== ROOT &&
        source.has(folder) &&
        !this.isSifted(folder) &&
        this.isListed(folder)
      ) {
        addRows(folder, source.childCountOf(folder));
      }
    }
    return heights;
  }

  /** Says whether the filter lets a node through. */
  private isListed(node: number): boolean {
    for (let at = node; at !== ROOT; at = this.source.parentOf(at)) {
      if (this.isSifted(this.source.parentOf(at))) return this.filter?.isShown(at) === true;
    }
    return true;
  }
}
