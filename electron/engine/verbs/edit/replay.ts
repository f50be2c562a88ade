import type { Edit } from '../../../../shared/edit.js';
import { byteString, type ByteString, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { folderOf } from '../../model/path.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { PackerOptions } from '../../write/walk/packer.js';
import { EditedTree } from './edited-tree.js';
import { applyEdit, type Listings, stage } from './stage.js';

/**
 * Tries changes that were made for one version of an archive on another. Returns those that no
 * longer apply, each with a sentence that says why; the rest can be staged together.
 */
export async function findStaleEdits(
  stored: ArchiveIndex,
  edits: readonly Edit[],
  options: PackerOptions,
  listings: Listings,
): Promise<Map<Edit, string>> {
  const stale = new Map<Edit, string>();
  // The user meant to make these paths, so whatever else is there must not be moved or removed.
  const unmade = new Set<string>();
  let tree = new EditedTree(stored);

  for (const [position, edit] of edits.entries()) {
    const takesAway = edit.type === 'remove' || edit.type === 'rename';
    const missing = takesAway ? firstHolding(byteString(edit.path), unmade) : undefined;
    try {
      if (missing === undefined) await applyEdit(tree, edit, options, listings);
      else
        stale.set(
          edit,
          `It builds on ${quotedName(missing)}, from a change that no longer applies.`,
        );
    } catch (error) {
      if (!(error instanceof TarsierError) || error.code === 'cancelled') throw error;
      stale.set(edit, error.message);
      if (edit.type === 'add') {
        const kept = edits.slice(0, position).filter((earlier) => !stale.has(earlier));
        tree = await stage(stored, kept, options, listings);
      }
    }
    if (stale.has(edit) && edit.type !== 'remove')
      unmade.add(edit.type === 'rename' ? edit.newPath : edit.path);
  }
  return stale;
}

/** Returns the path itself, or the nearest folder above it, that is among `paths`. */
function firstHolding(path: ByteString, paths: ReadonlySet<string>): ByteString | undefined {
  for (let at = path; at !== ''; at = folderOf(at)) if (paths.has(at)) return at;
  return undefined;
}
