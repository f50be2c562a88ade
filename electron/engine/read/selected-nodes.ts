// A selection as the window gives it: by the nodes of its rows, less the folders above them all.
import type { ReadingPlan } from '../../../shared/excerpt.js';
import type { LinkMode } from '../../../shared/extraction.js';
import type { SelectionSummary } from '../../../shared/ipc/browse-calls.js';
import { byteString, toText } from '../base/byte-string.js';
import { isLink } from '../model/header.js';
import { normalised, stripped, THIS_PLATFORM } from '../model/path.js';
import { ROOT } from '../model/path-tree.js';
import { escapingLinks, type Symlink } from '../model/symlinks.js';
import { contentBytesOf } from './excerpt.js';
import type { ArchiveIndex } from './indexed/archive-index.js';
import type { IndexedArchive } from './indexed/indexed-archive.js';
import { PathFilter } from './path-filter.js';
import { planWhole, Selection } from './selection.js';

interface NodeSelection {
  readonly selection: Selection;
  /** The nodes that are at the top once those folders are gone. */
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
  { index, findings }: IndexedArchive,
  nodes: readonly number[],
): SelectionSummary {
  const { selection, tops, plan } = selectNodes(index, nodes, 'keep');
  const symlinks: Symlink[] = [];
  let [entries, unsafe, links] = [0, 0, 0];
  for (let entry = 0; entry < index.entries.count; entry++) {
    if (!selection.includes(entry)) continue;
    entries++;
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
  unsafe += escapingLinks(symlinks, THIS_PLATFORM).length;

  const [top] = tops;
  const name = top === undefined ? undefined : index.nameOf(top);
  const root =
    name !== undefined && tops.every((node) => index.nameOf(node) === name)
      ? { name: toText(name), isFolder: tops.some((node) => index.isFolder(node)) }
      : undefined;
  return { entries, contentBytes: contentBytesOf(index, plan), unsafe, links, root };
}
