import { formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import type { ByteString } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { ROOT } from '../../model/path-tree.js';
import type { LinkGraph } from '../../model/symlinks.js';
import type { Files } from './files.js';
import type { Folders } from './folders.js';
import { type OutputTree, Unplaceable } from './output-tree.js';

export interface Builders {
  readonly output: OutputTree;
  readonly files: Files;
  readonly folders: Folders;
  readonly pace: Pace;
}

/** Something that was extracted. An archive can give one path to a folder and to a file or link. */
interface Item {
  readonly node: number;
  readonly kind: 'folder' | 'file' | 'link';
}

const LOOPS = 'The link leads round in a circle, so it cannot be copied.';

/** Puts copies of files and folders in the place of symlinks. It reads only what was extracted. */
export class LinkCopier {
  /** As they were before any copy was made. */
  private readonly children = new Map<number, Item[]>();
  /** What each link leads to, or why it cannot be copied. */
  private readonly ends = new Map<number, Item | string>();
  /** The folders that are being copied, and those above them. */
  private readonly open = new Set([ROOT]);

  constructor(
    private readonly builders: Builders,
    private readonly graph: LinkGraph,
    symlinks: ReadonlyMap<number, { readonly target: ByteString }>,
  ) {
    const { output } = builders;
    for (let node = ROOT + 1; node < output.tree.size; node++) {
      const parent = output.tree.parentOf(node);
      const siblings = this.children.get(parent) ?? [];
      this.children.set(parent, siblings);
      const link = symlinks.get(node);
      if (link !== undefined) this.ends.set(node, this.follow(node, link.target));
      const leaf = output.leafAt(node);
      if (output.isFolder(node)) siblings.push({ node, kind: 'folder' });
      if (leaf !== 'none') siblings.push({ node, kind: leaf });
    }
  }

  /** Counts first, since each linked folder that holds two links to another doubles the copies. */
  async copyAll(links: readonly number[]): Promise<void> {
    const items = links.map((node): Item => ({ node, kind: 'link' }));
    const room = this.builders.output.tree.size + LIMITS.linkCopies;
    if (this.roomAfter(items, room, 0) < 0) {
      throw new TarsierError(
        'limit',
        `Copies of its links would add more than the limit of ${formatCount(LIMITS.linkCopies)} files and folders; keep them as links, or extract a part.`,
      );
    }
    for (const item of items) await this.copy(item.node, item, 0);
  }

  private roomAfter(items: Iterable<Item>, room: number, depth: number): number {
    let left = room;
    for (const item of items) {
      if (--left < 0) break;
      const original = this.originalOf(item, depth);
      if (typeof original !== 'string' && original.kind === 'folder')
        left = this.roomAfter(this.inside(original.node), left, depth + 1);
    }
    return left;
  }

  private async copy(to: number, item: Item, depth: number): Promise<void> {
    const { output, files, folders, pace } = this.builders;
    const { tree } = output;
    if (pace.due()) await pace.pause();
    const original = this.originalOf(item, depth);
    try {
      if (typeof original === 'string') throw new Unplaceable(original);
      if (original.kind === 'file') {
        files.duplicate(to, original.node, 'copy');
        return;
      }
      // A link never replaces a folder, nor is its copy mixed into one.
      const folder = output.isFolder(to) ? tree.addTwin(to) : to;
      folders.make(folder, folders.attributesOf(original.node));
      for (const child of this.inside(original.node))
        await this.copy(tree.addChild(folder, tree.nameOf(child.node)), child, depth + 1);
    } catch (error) {
      if (!(error instanceof Unplaceable)) throw error;
      output.skip(to, error.message);
    }
  }

  /** The file or folder to copy for an item, or why there is none. */
  private originalOf(item: Item, depth: number): Item | string {
    if (depth >= LIMITS.pathComponents) return 'The path is too long for this system.';
    const end = item.kind === 'link' ? this.ends.get(item.node) : undefined;
    const isOpen = typeof end === 'object' && this.open.has(end.node);
    return isOpen ? LOOPS : (end ?? item);
  }

  /** What a folder holds. It counts as open until all of that has been gone through. */
  private *inside(folder: number): Generator<Item> {
    const opened: number[] = [];
    for (let at = folder; !this.open.has(at); at = this.builders.output.tree.parentOf(at)) {
      this.open.add(at);
      opened.push(at);
    }
    try {
      yield* this.children.get(folder) ?? [];
    } finally {
      for (const at of opened) this.open.delete(at);
    }
  }

  private follow(link: number, target: ByteString): Item | string {
    const { output } = this.builders;
    const { tree } = output;
    const end = this.graph.resolve(tree.pathOf(tree.parentOf(link)), target);
    if (end === 'outside')
      return 'The link points outside the archive, and nothing is copied from there.';
    if (end === 'loop') return LOOPS;

    const node = tree.find(end.path);
    if (node === undefined || (!output.isFolder(node) && output.leafAt(node) !== 'file')) {
      return 'The link points to nothing that was extracted, so there is nothing to copy.';
    }
    let above = link;
    while (above > node) above = tree.parentOf(above);
    return above === node ? LOOPS : { node, kind: output.isFolder(node) ? 'folder' : 'file' };
  }
}
