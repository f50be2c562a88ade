// This file takes a selection as the window gives it: by the nodes of its rows, less the folders
// above them all.
import type { ReadingPlan } from '../../../shared/excerpt.js';
import type { LinkMode, SelectionSummary } from '../../../shared/extraction.js';
import { byteString, toText } from '../base/byte-string.js';
import { namesOfRoot } from '../checks/tarbomb.js';
import { isLink } from '../model/header.js';
import { normalised, stripped, THIS_PLATFORM } from '../model/path.js';
import { ROOT } from '../model/path-tree.js';
import { type Symlink, SymlinkSet } from '../model/symlinks.js';
import { contentBytesOf } from './excerpt.js';
import type { ArchiveIndex } from './indexed/archive-index.js';
import type { IndexedArchive } from './indexed/indexed-archive.js';
import { PathFilter } from './path-filter.js';
import { planWhole, Selection } from './selection.js';
import { SelectionTraits } from './selection-traits.js';

interface NodeSelection {
  readonly selection: Selection;
  /** These nodes are at the top once the folders above them all are gone. */
  readonly tops: readonly number[];
  readonly plan: ReadingPlan;
}

export function selectNodes(
  index: ArchiveIndex,
  nodes: readonly number[],
  links: LinkMode,
): NodeSelection {
  const chosen = new Set(nodes.filter((node) => index.has(node)));
  const needed = new Set<number>();
  for (const node of chosen) {
    for (let at = node; at !== ROOT && !needed.has(at); at = index.parentOf(at)) needed.add(at);
  }
  for (let folder = ROOT, folders = 0; ; folders++) {
    const tops = Array.from(index.childrenOf(folder)).filter(
      (child) => chosen.has(ROOT) || needed.has(child),
    );
    const [only] = tops;
    if (only === undefined || tops.length > 1 || chosen.has(only) || chosen.has(ROOT)) {
      const rules = { stripping: { folders, countsDot: false }, links, allVersions: false };
      const selection = new Selection(index, new PathFilter(index.tree, chosen), rules);
      return { selection, tops, plan: planWhole(index, selection) };
    }
    folder = only;
  }
}

/** Says what extracting the nodes would give. */
export function summarizeNodes(
  archive: IndexedArchive,
  nodes: readonly number[],
): SelectionSummary {
  const { index, findings } = archive;
  const { selection, tops, plan } = selectNodes(index, nodes, 'keep');
  const symlinks: Symlink[] = [];
  const traits = new SelectionTraits(archive);
  let [entries, unsafe, links] = [0, 0, 0];
  for (let entry = 0; entry < index.entries.count; entry++) {
    if (!selection.includes(entry)) continue;
    entries++;
    traits.add(entry);
    if (findings.isUnsafe(entry)) unsafe++;
  }
  plan.entries.forEach((entry, place) => {
    const type = index.entries.typeOf(entry);
    const standIn = plan.standIns.get(place);
    if (isLink(type) || standIn?.kind === 'hardlink') links++;
    if (type !== 'symlink' || plan.stripping.folders === 0 || findings.isUnsafe(entry)) return;
    const path = normalised(
      stripped(byteString(standIn?.path ?? index.storedPath(entry)), plan.stripping),
    );
    symlinks.push({ path, target: index.entries.linkTargetOf(entry) });
  });
  // Taken out of its place, a link that was sound can come to point outside.
  const moved = new SymlinkSet(THIS_PLATFORM);
  for (const link of symlinks) moved.add(link);
  unsafe += symlinks.filter((link) => moved.leadsOutside(link)).length;

  const root = rootOf(index, tops);
  const safeRoot = unsafe === 0 ? root : rootOf(index, tops.filter(safeTopTest(archive, plan)));
  return {
    entries,
    contentBytes: contentBytesOf(index, plan),
    unsafe,
    links,
    root,
    safeRoot,
    awkwardNames: traits.names,
    preservables: [...traits.preservables],
  };
}

/**
 * Gives a test for the top-level nodes that still hold something once unsafe entries are left out.
 */
function safeTopTest(
  { index, findings }: IndexedArchive,
  plan: ReadingPlan,
): (top: number) => boolean {
  const names = new Set<string | undefined>();
  plan.entries.forEach((entry, place) => {
    if (findings.isUnsafe(entry)) return;
    const path = byteString(plan.standIns.get(place)?.path ?? index.storedPath(entry));
    names.add(normalised(stripped(path, plan.stripping)).split('/', 1)[0]);
  });
  return (top) => names.has(index.nameOf(top));
}

/**
 * Gives the one folder or file among `tops`. The companions that macOS puts beside a folder do not
 * count. A symlink is never given, since it must not come to point at what the user already has.
 */
function rootOf(index: ArchiveIndex, tops: readonly number[]): SelectionSummary['root'] {
  const main = tops.find((node) => index.isFolder(node)) ?? tops[0];
  if (main === undefined || index.typeOf(main) === 'symlink') return undefined;
  const [name, isFolder] = [index.nameOf(main), index.isFolder(main)];
  const allowed: string[] = isFolder ? namesOfRoot(name) : [name];
  const isAlone = tops.every((node) => allowed.includes(index.nameOf(node)));
  return isAlone ? { name: toText(name), isFolder } : undefined;
}
