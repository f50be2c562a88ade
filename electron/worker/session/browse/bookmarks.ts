// Node numbers last only as long as their scan, so a place in the tree is remembered by paths.
import type { Bookmark } from '../../../../shared/ipc/browse-calls.js';
import { byteString } from '../../../engine/base/index.js';
import type { TreeView } from './tree-view.js';

export function makeBookmark(view: TreeView, nodes: readonly number[], cursor?: number): Bookmark {
  const { source } = view;
  const isThere = (node: number): boolean => source.has(node);
  return {
    folders: [...view.choices]
      .filter(([node]) => isThere(node))
      .map(([node, isOpen]) => [source.pathOf(node), isOpen]),
    selected: nodes.filter(isThere).map((node) => source.pathOf(node)),
    cursor: cursor !== undefined && isThere(cursor) ? source.pathOf(cursor) : undefined,
  };
}

/** Opens and closes the folders as they were, and gives the nodes of what is still there. */
export function followBookmark(
  view: TreeView,
  { folders, selected, cursor }: Bookmark,
): { nodes: number[]; cursor: number | undefined } {
  const find = (path: string): number | undefined =>
    path === '' ? undefined : view.source.find(byteString(path));
  for (const [path, isOpen] of folders) {
    const folder = find(path);
    if (folder !== undefined) view.restoreChoice(folder, isOpen);
  }
  return {
    nodes: [...new Set(selected.flatMap((path) => find(path) ?? []))],
    cursor: cursor === undefined ? undefined : find(cursor),
  };
}

export function copyOpenFolders(from: TreeView, to: TreeView): void {
  followBookmark(to, makeBookmark(from, []));
}
