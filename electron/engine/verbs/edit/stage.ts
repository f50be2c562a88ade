import path from 'node:path';
import type { Edit } from '../../../../shared/edit.js';
import { byteString, type ByteString, fromText, toText } from '../../base/byte-string.js';
import { unspelled } from '../../model/name.js';
import { joined, normalised } from '../../model/path.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { Packer, type PackerOptions } from '../../write/walk/packer.js';
import { type Addition, EditedTree } from './edited-tree.js';

/** What each `add` has found on disk, by path in the archive. */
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
  for (const edit of edits) {
    const at = normalised(byteString(edit.path));
    // A name that cannot be typed is given as a listing spells it.
    const isSpelled = tree.find(at) === undefined && tree.find(unspelled(at)) !== undefined;
    const meant = (name: ByteString): ByteString => (isSpelled ? unspelled(name) : name);
    if (edit.type === 'remove') {
      tree.remove(meant(at));
    } else if (edit.type === 'rename') {
      tree.rename(meant(at), normalised(meant(byteString(edit.newPath))));
    } else {
      const listing = listings.get(edit) ?? (await list(path.resolve(edit.source), at, options));
      listings.set(edit, listing);
      for (const [place, addition] of listing) tree.add(place, addition);
    }
  }
  return tree;
}

async function list(
  source: string,
  at: ByteString,
  options: PackerOptions,
): Promise<Map<ByteString, Addition>> {
  const listing = new Map<ByteString, Addition>();
  const name = toText(at);
  const packer = await Packer.open([{ source, name }], options);
  try {
    for (let header; (header = await packer.next()) !== undefined;) {
      const inner = normalised(byteString(header.path.slice(fromText(name).length)));
      listing.set(joined(at, inner), { source: joined(fromText(source), inner), header });
    }
  } finally {
    await packer.close();
  }
  return listing;
}
