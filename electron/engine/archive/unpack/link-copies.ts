import type { LinkGraph } from '../../checks/link-graph.js';
import type { Pace } from '../../job.js';
import { ROOT } from '../../path-tree.js';
import type { ByteString } from '../../tar/name.js';
import type { Files } from './files.js';
import type { Folders } from './folders.js';
import { type Site, Unplaceable } from './site.js';

export interface Builders {
  readonly site: Site;
  readonly files: Files;
  readonly folders: Folders;
  readonly pace: Pace;
}

/** Puts copies of files and folders in the place of symlinks. It reads only what was extracted. */
export class LinkCopier {
  /** As they were before any copy was made. */
  private readonly children = new Map<number, number[]>();

  constructor(
    private readonly builders: Builders,
    private readonly graph: LinkGraph,
    private readonly symlinks: ReadonlyMap<number, { readonly target: ByteString }>,
  ) {
    const { tree } = builders.site;
    for (let node = ROOT + 1; node < tree.size; node++) {
      const siblings = this.children.get(tree.parentOf(node));
      if (siblings === undefined) this.children.set(tree.parentOf(node), [node]);
      else siblings.push(node);
    }
  }

  /** Makes at `to` a copy of what is at `from`. `open` are the folders being copied around it. */
  async copy(to: number, from: number, open: readonly number[] = []): Promise<void> {
    const { site, files, folders, pace } = this.builders;
    if (pace.due()) await pace.pause();
    const link = this.symlinks.get(from);
    const original = link === undefined ? from : this.follow(from, link.target, open);
    if (typeof original === 'string') {
      site.skip(to, original);
      return;
    }
    try {
      if (site.isFolder(original)) {
        folders.make(to, folders.attributesOf(original));
        for (const child of this.children.get(original) ?? []) {
          await this.copy(site.tree.addChild(to, site.tree.nameOf(child)), child, [
            ...open,
            original,
          ]);
        }
      } else if (site.leafAt(original) === 'file') {
        files.duplicate(to, original, 'copy');
      }
    } catch (error) {
      if (!(error instanceof Unplaceable)) throw error;
      site.skip(to, error.message);
    }
  }

  /** The node that a link leads to, or why it cannot be copied. */
  private follow(link: number, target: ByteString, open: readonly number[]): number | string {
    const { site } = this.builders;
    const { tree } = site;
    const end = this.graph.resolve(tree.pathOf(tree.parentOf(link)), target);
    if (end === 'outside')
      return 'The link points outside the archive, and nothing is copied from there.';
    const loops = 'The link leads round in a circle, so it cannot be copied.';
    if (end === 'loop') return loops;

    const node = tree.find(end.path);
    if (node === undefined || (!site.isFolder(node) && site.leafAt(node) !== 'file')) {
      return 'The link points to nothing that was extracted, so there is nothing to copy.';
    }
    const holds = (inner: number): boolean => {
      let at = inner;
      while (at > node) at = tree.parentOf(at);
      return at === node;
    };
    return [link, ...open].some(holds) ? loops : node;
  }
}
