import type { EntryType } from '../../../../shared/entry-kind.js';
import { quoted } from '../../../../shared/visible-text.js';
import { fromText, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { hasContent } from '../../model/header.js';
import { unspelled } from '../../model/name.js';
import { normalised } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from './archive-index.js';
import { type Resolution, resolveLink } from './links.js';

const DEAD_ENDS: Readonly<Record<Exclude<Resolution, number>, string>> = {
  outside: 'is a link that points outside the archive',
  missing: 'is a link to something that is not in the archive',
  loop: 'is a link that leads round in a circle',
};

const NOT_FILES: Partial<Record<EntryType, string>> = {
  directory: 'a folder',
  fifo: 'a named pipe',
};

/** The node of a path as a person gives it: with or without `./`, and as `list` spells odd bytes. */
export function nodeAt(index: ArchiveIndex, path: string): number | undefined {
  const bytes = normalised(fromText(path));
  return index.find(bytes) ?? index.find(unspelled(bytes));
}

/** The entry that holds the content of a path, following links. Of duplicates, the last. */
export function fileEntryNamed(index: ArchiveIndex, path: string): number {
  const node = nodeAt(index, path) ?? resolveLink(index, ROOT, normalised(fromText(path)));
  if (typeof node !== 'number') {
    throw new TarsierError('not-found', `The archive has no entry ${quoted(path)}.`);
  }
  const last = index.versionsOf(node).at(-1);
  return fileEntryAt(index, last === undefined ? node : index.nodeOf(last));
}

/** The node that a link leads to. Any other node gives itself. */
export function targetOf(index: ArchiveIndex, node: number): number {
  const target = resolveLink(index, node);
  if (typeof target === 'number') return target;
  throw new TarsierError('not-found', `${quotedName(index.pathOf(node))} ${DEAD_ENDS[target]}.`);
}

/** The entry that holds the content of a node, following links. */
export function fileEntryAt(index: ArchiveIndex, node: number): number {
  const name = node === ROOT ? '“.”' : quotedName(index.pathOf(node));
  const target = targetOf(index, node);
  const entry = index.entryOf(target);
  const type = index.typeOf(target);
  if (entry !== undefined && hasContent(type)) return entry;
  const message = `${name} is ${NOT_FILES[type] ?? 'a device'}, not a file.`;
  throw new TarsierError('invalid-argument', message);
}
