import { formatCount } from '../../../shared/format.js';
import { LIMITS } from '../../../shared/limits.js';
import type { ByteString } from '../base/byte-string.js';
import { TarsierError } from '../base/error.js';
import type { LinkResolver } from './link-resolver.js';
import { ROOT } from './path-tree.js';
import type { DeadEnd } from './symlinks.js';

/**
 * Describes one file or folder of the copy that takes a symlink's place, or why it cannot be made.
 */
export type Copy = {
  /** The copy of the link itself has depth 0. What is in a folder follows it, one deeper. */
  readonly depth: number;
  readonly name: ByteString;
} & ({ readonly original: number; readonly isFolder: boolean } | { readonly refusal: string });

export interface PlacedSymlink {
  readonly node: number;
  readonly target: ByteString;
}

/**
 * Stands for something in a folder. An archive can give one node to a folder and to a file or link.
 */
interface Item {
  readonly node: number;
  readonly isFolder: boolean;
}

const COPY_REFUSALS: Readonly<Record<DeadEnd, string>> = {
  outside: 'The link points outside the archive, and nothing is copied from there.',
  loop: 'The link leads round in a circle, so it cannot be copied.',
  missing: 'The link points to nothing that was extracted, so there is nothing to copy.',
};

/** Works out the files and folders that stand in for symlinks, where those are not wanted. */
export class LinkCopies {
  private readonly children = new Map<number, Item[]>();

  /**
   * Counts the copies first, since each linked folder with two links to another doubles the copies.
   */
  constructor(
    private readonly links: LinkResolver,
    symlinks: readonly PlacedSymlink[],
  ) {
    const { tree } = links;
    for (let node = ROOT + 1; node < tree.size; node++) {
      const siblings = this.children.get(tree.parentOf(node)) ?? [];
      this.children.set(tree.parentOf(node), siblings);
      if (links.isFolder(node)) siblings.push({ node, isFolder: true });
      if (links.symlinkAt(node) !== undefined || this.isFile(links.endOf(node))) {
        siblings.push({ node, isFolder: false });
      }
    }
    let room = tree.size + LIMITS.linkCopies;
    for (const link of symlinks) {
      for (const copies = this.of(link); copies.next().done !== true;)
        if (--room < 0) throw tooMany();
    }
  }

  /** Gives each folder before what is in it. */
  *of({ node: link, target }: PlacedSymlink): Generator<Copy, undefined> {
    const { tree } = this.links;
    /** Holds the folders that are being copied, and those above them. */
    const open = new Set([ROOT]);
    const top: Item[] = [{ node: link, isFolder: false }];
    const levels = [{ items: top.values(), opened: [] as number[] }];
    for (let level; (level = levels.at(-1)) !== undefined;) {
      const item = level.items.next().value;
      if (item === undefined) {
        for (const folder of level.opened) open.delete(folder);
        levels.pop();
        continue;
      }
      const place = { depth: levels.length - 1, name: tree.nameOf(item.node) };
      const original =
        place.depth >= LIMITS.pathComponents
          ? 'The path is too long for this system.'
          : this.originalOf(
              item,
              place.depth === 0 ? target : this.links.symlinkAt(item.node),
              open,
            );
      if (typeof original === 'string') {
        yield { ...place, refusal: original };
        continue;
      }
      yield { ...place, original: original.node, isFolder: original.isFolder };
      if (!original.isFolder) continue;
      const opened: number[] = [];
      for (let at = original.node; !open.has(at); at = tree.parentOf(at)) opened.push(at);
      for (const folder of opened) open.add(folder);
      levels.push({ items: (this.children.get(original.node) ?? []).values(), opened });
    }
  }

  private originalOf(item: Item, target: ByteString | undefined, open: Set<number>): Item | string {
    const { links } = this;
    if (item.isFolder) return item;
    const folder = links.tree.parentOf(item.node);
    const end = target === undefined ? links.endOf(item.node) : links.follow(folder, target);
    if (typeof end === 'string') return COPY_REFUSALS[end];
    if (target === undefined || !links.isFolder(end)) {
      return this.isFile(end) ? { node: end, isFolder: false } : COPY_REFUSALS.missing;
    }
    let above = folder;
    while (above > end) above = links.tree.parentOf(above);
    return above === end || open.has(end) ? COPY_REFUSALS.loop : { node: end, isFolder: true };
  }

  private isFile(end: number | DeadEnd): boolean {
    return typeof end === 'number' && this.links.typeAt(end) === 'file';
  }
}

function tooMany(): TarsierError {
  const message = `Copies of its links would add more than the limit of ${formatCount(LIMITS.linkCopies)} files and folders; keep them as links, or extract a part.`;
  return new TarsierError('limit', message);
}
