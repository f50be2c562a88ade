import type { Excerpt } from '../../../shared/excerpt.js';
import type { ByteString } from '../base/byte-string.js';
import { ROOT } from '../model/path-tree.js';
import type { ArchiveIndex } from './indexed/archive-index.js';
import type { IndexedArchive } from './indexed/indexed-archive.js';
import { hardLinkedEntry, hardLinkTarget } from './indexed/links.js';

/** What some nodes stand for. */
export interface Choice {
  /** Their entries and all beneath them, ascending. */
  readonly entries: Uint32Array;
  /** How many folders lie above all of them. */
  readonly depth: number;
  /** The nodes just below those folders that hold what was chosen. */
  readonly tops: readonly number[];
}

const CHOSEN = 1;
const HOLDS_CHOSEN = 2;

export function choose(index: ArchiveIndex, nodes: readonly number[]): Choice {
  const marks = new Uint8Array(index.nodeCount);
  const isChosen = (node: number): boolean => marks[node] === CHOSEN;
  for (const node of nodes) if (index.has(node)) marks[node] = CHOSEN;
  // Folders have lower numbers than what is in them.
  for (let node = 1; node < marks.length; node++) {
    if (isChosen(index.parentOf(node))) marks[node] = CHOSEN;
  }
  for (let node = marks.length - 1; node > ROOT; node--) {
    if (marks[node] !== 0) marks[index.parentOf(node)] ||= HOLDS_CHOSEN;
  }

  const entries = new Uint32Array(index.entries.count);
  let count = 0;
  for (let entry = 0; entry < entries.length; entry++) {
    if (isChosen(index.nodeOf(entry))) entries[count++] = entry;
  }
  for (let folder = ROOT, depth = 0; ; depth++) {
    const tops = index.childrenOf(folder).filter((child) => marks[child] !== 0);
    const [only] = tops;
    if (only === undefined || tops.length > 1 || isChosen(only)) {
      return { entries: entries.slice(0, count), depth, tops: Array.from(tops) };
    }
    folder = only;
  }
}

type Change = Excerpt['changes'] extends ReadonlyMap<number, infer Value> ? Value : never;

export function excerptOf(archive: IndexedArchive, nodes: readonly number[]): Excerpt {
  const { file, index, encoding, tar } = archive;
  const choice = choose(index, nodes);
  const { sources, changes } = withLinkedFiles(index, choice.entries);
  // Going back costs a whole pass where the stream cannot seek, so files that stand in for links
  // are read where they lie. One that replaces an earlier entry has to wait its turn.
  const turns = sources.map((source, at) => {
    const own = choice.entries[at] ?? source;
    return source === own || index.versionsOf(index.nodeOf(own)).length > 1 ? own : source;
  });
  const order = turns.map((_, at) => at);
  if (changes.size > 0) {
    // A link to such a file comes after it, even if the file itself came last.
    const last = (at: number): number => Number('linkTarget' in (changes.get(at) ?? {}));
    order.sort((a, b) => last(a) - last(b) || (turns[a] ?? 0) - (turns[b] ?? 0));
  }
  const entries = order.map((at) => sources[at] ?? 0);
  const placedChanges = new Map<number, Change>();
  order.forEach((at, place) => {
    const change = changes.get(at);
    if (change !== undefined) placedChanges.set(place, change);
  });
  return {
    path: file.path,
    stamp: file.stamp,
    map: tar.map,
    encoding,
    globals: index.entries.globals,
    entries,
    offsets: Float64Array.from(entries, (entry) => index.entries.offsetOf(entry)),
    changes: placedChanges,
    depth: choice.depth,
    contentBytes: entries.reduce((sum, entry) => sum + index.entries.sizeOf(entry), 0),
  };
}

/** The entry to read for each chosen one: itself, or the file of a hard link that lacks it. */
export function withLinkedFiles(
  index: ArchiveIndex,
  chosen: Uint32Array,
): { sources: Uint32Array; changes: Map<number, Change> } {
  const isChosen = new Uint8Array(index.entries.count);
  for (const entry of chosen) isChosen[entry] = 1;
  const changes = new Map<number, Change>();
  const newNames = new Map<number, ByteString>();

  const sources = chosen.map((entry, at) => {
    if (index.entries.typeOf(entry) !== 'hardlink') return entry;
    const target = hardLinkTarget(index, entry);
    if (target === undefined || isChosen[target] === 1) return entry;
    const file = hardLinkedEntry(index, target);
    if (typeof file !== 'number' || index.entries.typeOf(file) === 'directory') return entry;
    const linkTarget = newNames.get(file);
    const path = index.storedPath(entry);
    changes.set(at, linkTarget === undefined ? { path } : { linkTarget });
    if (linkTarget !== undefined) return entry;
    newNames.set(file, path);
    return file;
  });
  return { sources, changes };
}
