import { ROOT } from '../../../engine/model/index.js';
import type { Handler } from '../../call.js';
import { shownArchive } from '../open-archives.js';

export const foldersAbove: Handler<'foldersAbove'> = ({ selection }) => {
  const { index } = shownArchive();
  const selected = new Set(selection.nodes);
  const above = new Set<number>();
  for (const node of selected) {
    const folders: number[] = [];
    for (let at = index.parentOf(node); at !== ROOT; at = index.parentOf(at)) folders.push(at);
    if (folders.some((folder) => selected.has(folder))) continue;
    for (const folder of folders) above.add(folder);
  }
  return [...above].map((folder) => index.pathOf(folder));
};
