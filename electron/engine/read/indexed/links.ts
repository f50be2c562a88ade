import { normalised } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from './archive-index.js';

export type Resolution = number | 'outside' | 'missing' | 'loop';

/** As many as Linux follows. */
const MAX_HOPS = 40;

/** The entry that a hard link names: the last of that path before it, or else one that follows. */
export function hardLinkTarget(
  index: ArchiveIndex,
  link: number,
  knownVersions = new Map<number, number[]>(),
): number | undefined {
  const node = index.find(normalised(index.entries.linkTargetOf(link)));
  if (node === undefined) return undefined;
  const versions = knownVersions.get(node) ?? index.versionsOf(node);
  if (versions.length > 1) knownVersions.set(node, versions);
  let before = 0;
  for (let after = versions.length; before < after;) {
    const middle = (before + after) >>> 1;
    if ((versions[middle] ?? link) < link) before = middle + 1;
    else after = middle;
  }
  const target = before > 0 ? versions[before - 1] : versions.at(-1);
  return target === link ? undefined : target;
}

/** The entry at the end of a chain of hard links. Any other entry gives itself. */
export function hardLinkedEntry(index: ArchiveIndex, entry: number): Resolution {
  const seen = new Set<number>();
  // A chain can go through the same two names thousands of times.
  const knownVersions = new Map<number, number[]>();
  let at: number | undefined = entry;
  while (at !== undefined && index.entries.typeOf(at) === 'hardlink') {
    if (seen.has(at)) return 'loop';
    seen.add(at);
    at = hardLinkTarget(index, at, knownVersions);
  }
  return at ?? 'missing';
}

/** Where a link leads in the end, and then the path `onward` from there. Any other node leads to itself. */
export function resolveLink(index: ArchiveIndex, start: number, onward = ''): Resolution {
  const steps = onward === '' ? [] : onward.split('/').reverse();
  let hops = 0;
  for (let node = start; ;) {
    const own = index.entryOf(node);
    const entry = own === undefined ? undefined : hardLinkedEntry(index, own);
    if (typeof entry === 'string') return entry;
    if (entry !== undefined && index.entries.typeOf(entry) === 'symlink') {
      const target = index.entries.linkTargetOf(entry);
      if (target === '') return 'missing';
      if (target.startsWith('/')) return 'outside';
      if (++hops > MAX_HOPS) return 'loop';
      steps.push(...target.split('/').reverse());
      node = index.parentOf(node);
    } else if (entry !== undefined) {
      node = index.nodeOf(entry);
    }

    const name = steps.pop();
    if (name === undefined) return node;
    if (index.typeOf(node) !== 'directory') return 'missing';
    if (name === '..') {
      if (node === ROOT) return 'outside';
      node = index.parentOf(node);
    } else if (name !== '' && name !== '.') {
      const child = index.tree.findChild(node, name);
      if (child === undefined || !index.has(child)) return 'missing';
      node = child;
    }
  }
}
