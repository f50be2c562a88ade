import type { ByteString } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import { folded } from '../model/path.js';
import { PathTree, ROOT } from '../model/path-tree.js';

/**
 * Finds the paths of a tree that macOS and Windows cannot tell apart. Most names are their own
 * folded form and can be looked up in the tree itself, so only the others take room here.
 */
export class LookAlikes {
  /**
   * Maps a node to the first one that was met with the same folded path. It holds the root until a
   * node is met.
   */
  private readonly firsts = new Column(Uint32Array);
  /**
   * This holds the folded names that the tree does not, each under the first node of its folder.
   */
  private readonly foldedNames = new PathTree();
  private readonly firstsOfFolded = new Column(Uint32Array);
  private readonly hasFoldedNames = new Column(Uint8Array);

  constructor(private readonly tree: PathTree) {}

  hasMet(node: number): boolean {
    return node === ROOT || this.firsts.get(node) !== ROOT;
  }

  /**
   * Gives the earlier node that this one cannot be told from, if any. Its folder must have been
   * met.
   */
  meet(node: number, name: ByteString): number | undefined {
    const { tree, firsts } = this;
    const folder = firsts.get(tree.parentOf(node));
    const form = folded(name);
    const isInTree = form === name && folder === tree.parentOf(node);

    let first = ROOT;
    if (this.hasFoldedNames.get(folder) === 1) {
      first = this.firstsOfFolded.get(this.foldedNames.findChild(folder, form) ?? ROOT);
    }
    if (first === ROOT && !isInTree) {
      first = firsts.get(tree.findChild(folder, form) ?? ROOT);
      this.firstsOfFolded.set(this.foldedNames.addChild(folder, form), first || node);
      this.hasFoldedNames.set(folder, 1);
    }
    firsts.set(node, first || node);
    return first === ROOT ? undefined : first;
  }
}
