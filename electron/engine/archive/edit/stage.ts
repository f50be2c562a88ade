import path from 'node:path';
import { byteString, type ByteString, fromText, toText } from '../../tar/name.js';
import { joined, normalised } from '../../tar/path.js';
import { Packer, type PackerOptions } from '../pack/packer.js';
import { EditedTree, type StoredTree } from './edited-tree.js';

/** One change to an archive. Its paths are those that the changes before it have left. */
export type Edit =
  /** `source` is a file or folder on disk. An empty `path` takes a folder's contents. */
  | { readonly type: 'add'; readonly path: ByteString; readonly source: string }
  | { readonly type: 'remove'; readonly path: ByteString }
  | { readonly type: 'rename'; readonly path: ByteString; readonly newPath: ByteString };

/** Applies the changes to the names alone: it lists what is added, and reads no content. */
export async function stage(
  stored: StoredTree,
  edits: readonly Edit[],
  options: PackerOptions,
): Promise<EditedTree> {
  const tree = new EditedTree(stored);
  for (const edit of edits) {
    const at = normalised(edit.path);
    if (edit.type === 'remove') tree.remove(at);
    else if (edit.type === 'rename') tree.rename(at, normalised(edit.newPath));
    else await addAll(tree, at, path.resolve(edit.source), options);
  }
  return tree;
}

async function addAll(
  tree: EditedTree,
  at: ByteString,
  source: string,
  options: PackerOptions,
): Promise<void> {
  const name = toText(at);
  const packer = await Packer.open([{ source, name }], options);
  try {
    for (let header; (header = await packer.next()) !== undefined;) {
      const inner = normalised(byteString(header.path.slice(fromText(name).length)));
      tree.add(joined(at, inner), { source: joined(fromText(source), inner), header });
    }
  } finally {
    await packer.close();
  }
}
