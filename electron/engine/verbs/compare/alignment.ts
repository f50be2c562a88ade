import type { ByteString } from '../../base/byte-string.js';
import { loneName } from '../../checks/tarbomb.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';

/** Holds the node on each side that is compared with the other. */
export type Alignment = readonly [before: number, after: number];

/**
 * Lines up `pkg-1.0/` with `pkg-1.1/`, and an archive's top-level folder with a folder's contents.
 * Of the ways to pair the top levels and the single roots, the one that matches most names wins.
 */
export function align(before: ArchiveIndex, after: ArchiveIndex): Alignment {
  const [first, second] = [singleRoot(before), singleRoot(after)];
  const candidates: Alignment[] = [[ROOT, ROOT]];
  if (first !== undefined && second !== undefined) {
    if (before.nameOf(first) === after.nameOf(second)) return [ROOT, ROOT];
    candidates.unshift([first, second]);
  }
  if (first !== undefined) candidates.push([first, ROOT]);
  if (second !== undefined) candidates.push([ROOT, second]);
  const scores = candidates.map((alignment) => namesInCommon(before, after, alignment));
  return candidates[scores.indexOf(Math.max(...scores))] ?? [ROOT, ROOT];
}

/** Gives the nodes in a folder by their names. Of a name's versions, only its own node counts. */
export function childrenByName(
  index: ArchiveIndex,
  folder: number | undefined,
): Map<ByteString, number> {
  const children = new Map<ByteString, number>();
  for (const node of folder === undefined ? [] : index.childrenOf(folder)) {
    if (!index.isTwin(node)) children.set(index.nameOf(node), node);
  }
  return children;
}

function singleRoot(index: ArchiveIndex): number | undefined {
  const tops = childrenByName(index, ROOT);
  const name = loneName([...tops.keys()]);
  const node = name === undefined ? undefined : tops.get(name);
  return node !== undefined && index.isFolder(node) ? node : undefined;
}

function namesInCommon(before: ArchiveIndex, after: ArchiveIndex, [from, to]: Alignment): number {
  const counterparts = new Map([[from, to]]);
  let count = 0;
  for (let node = from + 1; node < before.nodeCount; node++) {
    const folder = before.isTwin(node) ? undefined : counterparts.get(before.parentOf(node));
    const counterpart =
      folder === undefined ? undefined : after.findChild(folder, before.nameOf(node));
    if (counterpart === undefined) continue;
    if (before.childCountOf(node) > 0) counterparts.set(node, counterpart);
    count++;
  }
  return count;
}
