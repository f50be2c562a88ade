import { companionOf } from '../../checks/tarbomb.js';
import { ROOT } from '../../model/path-tree.js';
import type { Catalogue } from '../../read/catalogue.js';

/** The node on each side that is compared with the other. */
export type Alignment = readonly [before: number, after: number];

/**
 * Lines up `pkg-1.0/` with `pkg-1.1/`, and an archive's top-level folder with a folder's contents.
 * Of the ways to pair the top levels and the single roots, the one that matches most names wins.
 */
export function align(before: Catalogue, after: Catalogue): Alignment {
  const [first, second] = [singleRoot(before), singleRoot(after)];
  const candidates: Alignment[] = [[ROOT, ROOT]];
  if (first !== undefined && second !== undefined) {
    if (before.tree.nameOf(first) === after.tree.nameOf(second)) return [ROOT, ROOT];
    candidates.unshift([first, second]);
  }
  if (first !== undefined) candidates.push([first, ROOT]);
  if (second !== undefined) candidates.push([ROOT, second]);
  const scores = candidates.map((alignment) => namesInCommon(before, after, alignment));
  return candidates[scores.indexOf(Math.max(...scores))] ?? [ROOT, ROOT];
}

function singleRoot(catalogue: Catalogue): number | undefined {
  const { tree } = catalogue;
  const tops: number[] = [];
  for (let node = ROOT + 1; node < tree.size && tops.length <= 2; node++) {
    if (tree.parentOf(node) === ROOT) tops.push(node);
  }
  return tops.find(
    (root) =>
      catalogue.isFolder(root) &&
      tops.every((top) => top === root || tree.nameOf(top) === companionOf(tree.nameOf(root))),
  );
}

function namesInCommon({ tree }: Catalogue, after: Catalogue, [from, to]: Alignment): number {
  const twins = new Int32Array(tree.size).fill(-1);
  twins[from] = to;
  let count = 0;
  for (let node = from + 1; node < tree.size; node++) {
    const parent = twins[tree.parentOf(node)] ?? -1;
    const twin = parent < 0 ? undefined : after.tree.findChild(parent, tree.nameOf(node));
    if (twin === undefined) continue;
    twins[node] = twin;
    count++;
  }
  return count;
}
