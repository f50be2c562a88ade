import { ROOT } from '../../../model/path-tree.js';
import type { ArchiveIndex } from '../../indexed/archive-index.js';

/** One of these says what a saved image holds. */
const CATALOGUES = ['index.json', 'manifest.json', 'repositories'];

/**
 * Gives the folder that a saved image's paths would start from. One packed by hand often has a
 * folder around it.
 */
export function imageFolderOf(index: ArchiveIndex): number | undefined {
  for (let folder = ROOT; ; folder = index.childrenOf(folder)[0] ?? ROOT) {
    if (CATALOGUES.some((name) => index.findChild(folder, name) !== undefined)) return folder;
    if (index.childCountOf(folder) !== 1) return undefined;
  }
}
