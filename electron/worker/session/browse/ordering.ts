import type { View } from '../../../../shared/ipc/browse-calls.js';
import type { NameKeys } from './name-keys.js';
import { sortedByKeys } from './radix-sort.js';
import type { TreeSource } from './tree-source.js';

/** A child's place is its index in `nodes`, which are in the order of their arrival. */
interface Children {
  readonly nodes: Uint32Array;
  /** Lists the places in the order of their names. */
  readonly byName: Uint32Array;
  /**
   * Holds the kind at each place, as of a revision of the source, since a file can turn out to be a
   * folder too.
   */
  kinds?: { readonly revision: number; readonly values: Uint8Array };
}

const NO_CHILDREN: Children = { nodes: new Uint32Array(0), byName: new Uint32Array(0) };

const HIDDEN = 0;
const FOLDER = 1;
const OTHER = 2;

/**
 * Keeps the children of a folder in order. Each is sorted in by name once; any other order is a
 * stable sort of that one. Facts are gathered in the order of arrival, which is how they lie in
 * memory: at a million, that alone is several times as fast.
 */
export class Ordering {
  private readonly folders = new Map<number, Children>();

  constructor(
    private readonly source: TreeSource,
    private readonly keys: NameKeys,
  ) {}

  /** Sorts in the children that are new. */
  catchUp(folder: number): Children {
    const known = this.folders.get(folder) ?? NO_CHILDREN;
    const skip = known.nodes.length;
    if (skip === this.source.childCountOf(folder)) return known;
    this.keys.catchUp();
    const fresh = this.source.childrenOf(folder, skip);
    const nodes = new Uint32Array(skip + fresh.length);
    nodes.set(known.nodes);
    nodes.set(fresh, skip);
    const byName = merged(
      known.byName,
      this.keys.order(fresh).map((place) => skip + place),
      (a, b) => this.keys.compare(nodes[a] ?? 0, nodes[b] ?? 0),
    );
    const children = { nodes, byName };
    this.folders.set(folder, children);
    return children;
  }

  /** Folders come first, whichever way the order goes. */
  childrenOf(folder: number, view: View, isShown?: (node: number) => boolean): Uint32Array {
    const { source } = this;
    const { sort, descending } = view;
    const children = this.catchUp(folder);
    const { nodes, byName } = children;
    if (nodes.length === 0) return nodes;
    const kinds = this.kindsOf(children).slice();
    for (let place = 0; isShown !== undefined && place < nodes.length; place++) {
      if (!isShown(nodes[place] ?? 0)) kinds[place] = HIDDEN;
    }
    if (sort === 'name') {
      return foldersFirst(descending ? byName.slice().reverse() : byName, kinds, nodes);
    }
    const keys = numericKeys(nodes, (node) => source.sortKey(sort, node));
    if (descending) for (let at = 0; at < keys.length; at++) keys[at] = -(keys[at] ?? 0);
    return foldersFirst(sortedByKeys(byName.slice(), keys), kinds, nodes);
  }

  private kindsOf(children: Children): Uint8Array {
    const { source } = this;
    if (children.kinds?.revision === source.revision) return children.kinds.values;
    const values = new Uint8Array(children.nodes.length);
    for (let place = 0; place < values.length; place++) {
      values[place] = source.isFolder(children.nodes[place] ?? 0) ? FOLDER : OTHER;
    }
    children.kinds = { revision: source.revision, values };
    return values;
  }
}

function merged(
  known: Uint32Array,
  fresh: Uint32Array,
  compare: (a: number, b: number) => number,
): Uint32Array {
  if (known.length === 0) return fresh;
  const all = new Uint32Array(known.length + fresh.length);
  let taken = 0;
  fresh.forEach((place, added) => {
    // Steps that double find a near spot in few comparisons, and a far one in not many more.
    let low = taken;
    let high = taken;
    for (let step = 1; high < known.length && compare(known[high] ?? 0, place) < 0; step *= 2) {
      low = high + 1;
      high = Math.min(high + step, known.length);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(known[middle] ?? 0, place) < 0) low = middle + 1;
      else high = middle;
    }
    for (; taken < low; taken++) all[taken + added] = known[taken] ?? 0;
    all[taken + added] = place;
  });
  all.set(known.subarray(taken), taken + fresh.length);
  return all;
}

/** Gives the nodes at these places, without the hidden ones. */
function foldersFirst(order: Uint32Array, kinds: Uint8Array, nodes: Uint32Array): Uint32Array {
  const sorted = new Uint32Array(order.length);
  let count = 0;
  for (const kind of [FOLDER, OTHER]) {
    if (!kinds.includes(kind)) continue;
    for (let at = 0; at < order.length; at++) {
      const place = order[at] ?? 0;
      if (kinds[place] === kind) sorted[count++] = nodes[place] ?? 0;
    }
  }
  return sorted.subarray(0, count);
}

let collator: Intl.Collator | undefined;

/** Gives the nodes' keys as numbers, with each text replaced by its rank. */
function numericKeys(nodes: Uint32Array, keyOf: (node: number) => number | string): Float64Array {
  const keys = new Float64Array(nodes.length);
  const texts = new Map<string, number>();
  for (let at = 0; at < nodes.length; at++) {
    const key = keyOf(nodes[at] ?? 0);
    const id = typeof key === 'number' ? key : texts.get(key);
    keys[at] = id ?? texts.size;
    if (id === undefined) texts.set(String(key), texts.size);
  }
  if (texts.size < 2) return keys;

  const { compare } = (collator ??= new Intl.Collator('en', { numeric: true }));
  const ranks = new Uint32Array(texts.size);
  [...texts]
    .sort(([a], [b]) => compare(a, b))
    .forEach(([, id], rank) => {
      ranks[id] = rank;
    });
  return keys.map((id) => ranks[id] ?? 0);
}
