import type { Edit } from '../../../../shared/edit.js';
import { byteString, type ByteString, fromText, toText } from '../../base/byte-string.js';
import { hasWildcard, pathGlob } from '../../base/glob.js';
import { makeHeader } from '../../model/header.js';
import { unspelled } from '../../model/name.js';
import { folderOf, joined, lastName, normalised } from '../../model/path.js';
import { otherAccentForms, storedSpelling } from '../../model/typed-path.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { Packer, type PackerOptions } from '../../write/walk/packer.js';
import { type Addition, EditedTree } from './edited-tree.js';

/** Remembers what each `add` has found on disk, by path in the archive. */
export type Listings = WeakMap<Edit, ReadonlyMap<ByteString, Addition>>;

/**
 * Applies the changes to the names alone: it lists what is added, and reads no content. A caller
 * that applies the same changes again can keep the `listings`.
 */
export async function stage(
  stored: ArchiveIndex,
  edits: readonly Edit[],
  options: PackerOptions,
  listings: Listings = new WeakMap(),
): Promise<EditedTree> {
  const tree = new EditedTree(stored);
  for (const edit of edits) await applyEdit(tree, edit, options, listings);
  return tree;
}

/** An `add` that is refused may have been applied in part. */
export async function applyEdit(
  tree: EditedTree,
  edit: Edit,
  options: PackerOptions,
  listings: Listings,
): Promise<void> {
  const typed = normalised(byteString(edit.path));
  const at = storedSpelling(tree, typed);
  if (edit.type === 'remove') {
    const text = toText(byteString(edit.path));
    const isGlob = edit.mayBeGlob === true && hasWildcard(text) && tree.find(at) === undefined;
    if (!isGlob || !tree.removeMatching(pathGlob(text))) tree.remove(at);
  } else if (edit.type === 'rename') {
    const wanted = normalised(byteString(edit.newPath));
    // The new name is taken as it is typed, unless the old one was given as a listing spells it.
    const isSpelled = at !== typed && unspelled(typed) !== typed;
    const name = isSpelled ? unspelled(lastName(wanted)) : lastName(wanted);
    tree.rename(at, joined(storedSpelling(tree, folderOf(wanted)), name));
  } else if (edit.type === 'folder') {
    const mtime = Math.floor(Date.now() / 1000);
    tree.addFolder(at, makeHeader({ path: at, type: 'directory', mtime }));
  } else {
    const listing = listings.get(edit) ?? (await list(fromText(edit.source), at, options));
    listings.set(edit, listing);
    for (const [place, addition] of listing) {
      const meant = storedSpelling(tree, place, otherAccentForms);
      // A folder on disk may hold a name in both forms, and then each keeps its own.
      tree.add(listing.has(meant) ? place : meant, addition);
    }
  }
}

async function list(
  source: ByteString,
  at: ByteString,
  options: PackerOptions,
): Promise<Map<ByteString, Addition>> {
  const listing = new Map<ByteString, Addition>();
  const packer = await Packer.open([{ source, name: at }], options);
  try {
    for (let header; (header = await packer.next()) !== undefined;)
      listing.set(header.path, { source: packer.source, header });
  } finally {
    await packer.close();
  }
  return listing;
}
