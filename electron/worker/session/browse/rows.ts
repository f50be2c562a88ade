import type { Place, PlacedRow, RowTarget } from '../../../../shared/ipc/browse-calls.js';
import { targetOf } from '../../../engine/read/index.js';
import type { Handler } from '../../call.js';
import { shown } from '../open-archives.js';
import type { TreeView } from './tree-view.js';

function rowAt(tree: TreeView, place: Place): PlacedRow {
  return { ...tree.source.row(place.node), ...place };
}

export const rows: Handler<'rows'> = ({ view, start, count, anchor, focused }) => {
  const tree = shown().view.arrange(view);
  const { contentBytes } = shown().archive.index.entries;
  const shift = anchor ? (tree.positionOf(anchor.node) ?? anchor.position) - anchor.position : 0;
  const first = Math.max(0, Math.min(start + shift, tree.total - count));
  return {
    rows: tree.places(first, count).map((place) => rowAt(tree, place)),
    total: tree.total,
    shift,
    matches: tree.matches,
    bytes: contentBytes,
    focused:
      focused !== undefined && tree.source.has(focused) ? tree.source.row(focused) : undefined,
  };
};

export const findRow: Handler<'findRow'> = ({ view, target }) => {
  const tree = shown().view.arrange(view);
  const position = positionOf(tree, target);
  const [place] = position === undefined ? [] : tree.places(position, 1);
  return place && rowAt(tree, place);
};

function positionOf(tree: TreeView, target: RowTarget): number | undefined {
  const { index } = shown().archive;
  if ('node' in target) return tree.reveal(target.node);
  if ('above' in target) {
    let folder = target.above;
    for (let level = 0; level < target.levels; level++) folder = tree.source.parentOf(folder);
    return tree.reveal(folder);
  }
  if ('entry' in target) return tree.reveal(index.nodeOf(target.entry));
  if ('link' in target) return tree.reveal(targetOf(index, target.link));
  if ('firstMatch' in target) return tree.search('', 0);
  const from = target.from === undefined ? undefined : tree.positionOf(target.from);
  if ('prefix' in target) {
    return tree.search(target.prefix, from === undefined ? 0 : from + target.skip);
  }
  // From a row that is no longer shown, any step leads to the first.
  const wanted = from === undefined && target.from !== undefined ? 0 : (from ?? 0) + target.by;
  return Math.max(0, Math.min(wanted, tree.total - 1));
}

export const nodesBetween: Handler<'nodesBetween'> = ({ view, ends }) => {
  const tree = shown().view.arrange(view);
  if (ends === undefined) return tree.nodes(0, tree.total);
  const positions = ends.flatMap((node) => tree.positionOf(node) ?? []);
  if (positions.length === 0) return new Uint32Array(0);
  return tree.nodes(Math.min(...positions), Math.max(...positions) + 1);
};
