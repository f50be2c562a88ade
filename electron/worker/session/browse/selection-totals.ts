import type { SelectionTotals } from '../../../../shared/ipc/browse-calls.js';
import { ROOT } from '../../../engine/model/index.js';
import type { TreeSource } from './tree-source.js';

/** Adds up the selected rows as the tree shows them, so with any unsaved edits. */
export function totalsOf(source: TreeSource, nodes: readonly number[]): SelectionTotals {
  const selected = new Set(nodes.filter((node) => source.has(node)));
  let [entries, bytes] = [0, 0];
  for (const node of selected) {
    let above = source.parentOf(node);
    while (above !== ROOT && !selected.has(above)) above = source.parentOf(above);
    if (above !== ROOT) continue;
    const { count, size } = source.totalsOf(node);
    entries += count;
    bytes += size;
  }
  return { rows: selected.size, entries, bytes };
}
