import type { Selection, SelectionSummary } from '../../../shared/ipc/browse-calls.js';
import { withoutFolders } from '../../engine/archive/index/excerpt-reader.js';
import { choose, withLinkedFiles } from '../../engine/archive/index/excerpt.js';
import type { IndexedArchive } from '../../engine/archive/index/indexed-archive.js';
import { LinkGraph, type Symlink } from '../../engine/checks/link-graph.js';
import { ROOT } from '../../engine/path-tree.js';
import { isLink } from '../../engine/tar/header.js';
import { toText } from '../../engine/tar/name.js';
import { THIS_PLATFORM } from '../../engine/tar/path.js';

export function summarize(
  { index, findings }: IndexedArchive,
  selection: Selection | undefined,
): SelectionSummary {
  const { entries, depth, tops } = choose(index, selection?.nodes ?? [ROOT]);
  const { sources } = withLinkedFiles(index, entries);
  const symlinks: Symlink[] = [];
  let [contentBytes, unsafe, links] = [0, 0, 0];
  entries.forEach((entry, at) => {
    const source = sources[at] ?? entry;
    const type = index.entries.typeOf(source);
    contentBytes += index.entries.sizeOf(source);
    if (isLink(type)) links++;
    if (findings.isUnsafe(entry)) unsafe++;
    else if (type === 'symlink' && depth > 0) {
      const path = withoutFolders(index.pathOf(index.nodeOf(entry)), depth);
      symlinks.push({ path, target: index.entries.linkTargetOf(source) });
    }
  });
  // Taken out of its place, a link that was sound can come to point outside.
  const graph = new LinkGraph(symlinks, THIS_PLATFORM);
  unsafe += symlinks.filter((link) => graph.symlinkLeadsOutside(link)).length;

  const [top] = tops;
  const name = top === undefined ? undefined : index.nameOf(top);
  const root =
    name !== undefined && tops.every((node) => index.nameOf(node) === name)
      ? { name: toText(name), isFolder: tops.some((node) => index.typeOf(node) === 'directory') }
      : undefined;
  return { entries: entries.length, contentBytes, unsafe, links, root };
}
