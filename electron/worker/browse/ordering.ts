import type { View } from '../../../shared/ipc/browse-calls.js';
import type { NameKeys } from './name-keys.js';
import type { TreeSource } from './tree-source.js';

const NO_NODES = new Uint32Array(0);
const RADIX = 2048;

/**
 * The children of a folder in order. Comparing names is what takes time, so that is done once for
 * each child; any other order is a stable sort of that one, which takes no comparisons.
 */
export class Ordering {
  private readonly byName = new Map<number, Uint32Array>();

  constructor(
    private readonly source: TreeSource,
    private readonly keys: NameKeys,
  ) {}

  /** Sorts in at most `most` new children, and says whether that was all. */
  catchUp(folder: number, most = Infinity): boolean {
    const known = this.byName.get(folder) ?? NO_NODES;
    if (known.length === this.source.childCountOf(folder)) return true;
    this.keys.catchUp();
    const { compare } = this.keys;
    const fresh = this.source.childrenOf(folder, known.length);
    // Unlike a typed array's, an array's sort makes use of runs that are already in order.
    const sorted = Array.from(fresh.subarray(0, most)).sort(compare);
    this.byName.set(folder, merged(known, sorted, compare));
    return fresh.length <= most;
  }

  /** Folders come first, whichever way the order goes. */
  childrenOf(folder: number, view: View, isShown?: (node: number) => boolean): Uint32Array {
    const { source } = this;
    const { sort, descending } = view;
    this.catchUp(folder);
    let nodes = this.byName.get(folder) ?? NO_NODES;
    if (isShown !== undefined) nodes = those(nodes, isShown);
    if (sort !== 'name') {
      const keys = numbered(nodes, (node) => source.sortKey(sort, node));
      nodes = sortedBy(nodes, descending ? keys.map((key) => -key) : keys);
    } else if (descending) {
      nodes = nodes.slice().reverse();
    }
    return foldersFirst(nodes, source);
  }
}

function merged(
  known: Uint32Array,
  fresh: readonly number[],
  compare: (a: number, b: number) => number,
): Uint32Array {
  const all = new Uint32Array(known.length + fresh.length);
  let taken = 0;
  fresh.forEach((node, added) => {
    const isBefore = (at: number): boolean => compare(known[at] ?? 0, node) < 0;
    // Steps that double find a near place in few comparisons, and a far one in not many more.
    let [low, high] = [taken, taken];
    for (let step = 1; high < known.length && isBefore(high); step *= 2) {
      low = high + 1;
      high = Math.min(high + step, known.length);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isBefore(middle)) low = middle + 1;
      else high = middle;
    }
    for (; taken < low; taken++) all[taken + added] = known[taken] ?? 0;
    all[taken + added] = node;
  });
  all.set(known.subarray(taken), taken + fresh.length);
  return all;
}

/** Several times as fast as a typed array's `filter`. */
function those(nodes: Uint32Array, test: (node: number) => boolean): Uint32Array {
  const kept = new Uint32Array(nodes.length);
  let count = 0;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] ?? 0;
    if (test(node)) kept[count++] = node;
  }
  return kept.subarray(0, count);
}

function foldersFirst(nodes: Uint32Array, source: TreeSource): Uint32Array {
  const folders = those(nodes, (node) => source.isFolder(node));
  if (folders.length === 0 || folders.length === nodes.length) return nodes;
  const all = new Uint32Array(nodes.length);
  all.set(folders);
  all.set(
    those(nodes, (node) => !source.isFolder(node)),
    folders.length,
  );
  return all;
}

/** The nodes' keys, with its rank in place of each text. */
function numbered(nodes: Uint32Array, keyOf: (node: number) => number | string): Float64Array {
  const keys = new Float64Array(nodes.length);
  const texts = new Map<string, number>();
  for (let at = 0; at < nodes.length; at++) {
    const key = keyOf(nodes[at] ?? 0);
    const id = typeof key === 'number' ? key : texts.get(key);
    keys[at] = id ?? texts.size;
    if (id === undefined) texts.set(String(key), texts.size);
  }
  if (texts.size === 0) return keys;

  const { compare } = new Intl.Collator('en', { numeric: true });
  const ranks = new Uint32Array(texts.size);
  [...texts]
    .sort(([a], [b]) => compare(a, b))
    .forEach(([, id], rank) => {
      ranks[id] = rank;
    });
  return keys.map((id) => ranks[id] ?? 0);
}

/** A stable radix sort by whole numbers of any size. */
function sortedBy(nodes: Uint32Array, keys: Float64Array): Uint32Array {
  let [least, most] = [Infinity, -Infinity];
  let order = new Uint32Array(nodes.length);
  for (let at = 0; at < keys.length; at++) {
    least = Math.min(least, keys[at] ?? 0);
    most = Math.max(most, keys[at] ?? 0);
    order[at] = at;
  }
  const digits = new Uint16Array(nodes.length);
  let next = new Uint32Array(nodes.length);
  for (let unit = 1; unit <= most - least; unit *= RADIX) {
    const starts = new Uint32Array(RADIX + 1);
    for (let at = 0; at < keys.length; at++) {
      const digit = (digits[at] = (((keys[at] ?? 0) - least) / unit) & (RADIX - 1));
      starts[digit + 1] = (starts[digit + 1] ?? 0) + 1;
    }
    for (let digit = 1; digit < RADIX; digit++) {
      starts[digit] = (starts[digit] ?? 0) + (starts[digit - 1] ?? 0);
    }
    for (let place = 0; place < order.length; place++) {
      const at = order[place] ?? 0;
      const digit = digits[at] ?? 0;
      const to = starts[digit] ?? 0;
      next[to] = at;
      starts[digit] = to + 1;
    }
    [order, next] = [next, order];
  }
  return order.map((at) => nodes[at] ?? 0);
}
