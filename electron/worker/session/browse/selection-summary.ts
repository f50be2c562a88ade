import type { Selection, SelectionSummary } from '../../../../shared/ipc/browse-calls.js';
import { toText } from '../../../engine/base/index.js';
import {
  isLink,
  LinkGraph,
  ROOT,
  type Symlink,
  THIS_PLATFORM,
} from '../../../engine/model/index.js';
import {
  choose,
  type IndexedArchive,
  withLinkedFiles,
  withoutFolders,
} from '../../../engine/read/index.js';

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
