// This file finds the node or entry that a path or a link leads to.

import type { EntryType } from '../../../../shared/entry-kind.js';
import { quoted } from '../../../../shared/visible-text.js';
import { fromText, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { hasContent, isLink } from '../../model/header.js';
import { normalised } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { DeadEnd } from '../../model/symlinks.js';
import { storedSpelling } from '../../model/typed-path.js';
import type { ArchiveIndex } from './archive-index.js';

const DEAD_ENDS: Readonly<Record<DeadEnd, string>> = {
  outside: 'is a link that points outside the archive',
  missing: 'is a link to something that is not in the archive',
  loop: 'is a link that leads round in a circle',
};

const NOT_FILES: Partial<Record<EntryType, string>> = {
  directory: 'a folder',
  fifo: 'a named pipe',
};

/** Gives the node that a person means by a path, without following links. */
export function nodeAt(index: ArchiveIndex, path: string): number | undefined {
  return index.find(storedSpelling(index, normalised(fromText(path))));
}

export function noSuchEntry(paths: readonly string[]): TarsierError {
  return new TarsierError(
    'not-found',
    `The archive has no entry ${paths.map(quoted).join(' or ')}.`,
  );
}

/**
 * Gives the entry that holds the content of a path, following links. Of duplicates, the last
 * counts.
 */
export function fileEntryNamed(index: ArchiveIndex, path: string): number {
  const spelled = storedSpelling(index, normalised(fromText(path)));
  const node = index.find(spelled) ?? index.links.follow(ROOT, spelled);
  if (typeof node !== 'number') throw noSuchEntry([path]);
  const last = index.lastEntryAt(node);
  return fileEntryAt(index, last === undefined ? node : index.nodeOf(last));
}

/** Gives the node that holds what a link leads to in the end. Any other node gives itself. */
export function linkEnd(index: ArchiveIndex, node: number): number | DeadEnd {
  const entry = index.entryOf(node);
  if (entry === undefined || !isLink(index.typeOf(node))) return node;
  const { links, entries } = index;
  const origin = links.originOf(entry);
  if (origin === undefined) return links.endOf(node) === 'loop' ? 'loop' : 'missing';
  if (entries.typeOf(origin) !== 'symlink') return index.nodeOf(origin);
  const end = links.follow(index.parentOf(node), entries.linkTargetOf(origin));
  if (typeof end !== 'number' || links.isFolder(end)) return end;
  const file = links.originAt(end);
  return file === undefined ? 'missing' : index.nodeOf(file);
}

/** Does as `linkEnd`, and throws where a link leads nowhere. */
export function targetOf(index: ArchiveIndex, node: number): number {
  const target = linkEnd(index, node);
  if (typeof target === 'number') return target;
  throw new TarsierError('not-found', `${quotedName(index.pathOf(node))} ${DEAD_ENDS[target]}.`);
}

/** Gives the entry that holds the content of a node, following links. */
export function fileEntryAt(index: ArchiveIndex, node: number): number {
  const name = node === ROOT ? '“.”' : quotedName(index.pathOf(node));
  const target = targetOf(index, node);
  const entry = index.entryOf(target);
  const type = index.typeOf(target);
  if (entry !== undefined && hasContent(type)) return entry;
  const message = `${name} is ${NOT_FILES[type] ?? 'a device'}, not a file.`;
  throw new TarsierError('invalid-argument', message);
}
