import { byteString, type ByteString } from '../../base/byte-string.js';
import { hasRoot, normalised, PLATFORMS, withoutRoot } from '../../model/path.js';
import {
  type DeadEnd,
  escapingLinks,
  SymlinkFollower,
  type TreeWithLinks,
} from '../../model/symlinks.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { PortableLayout } from './portable-layout.js';
import { portableName } from './portable-names.js';

/** An archive's symbolic links, as a portable copy can have them. */
export class PortableLinks {
  /** By entry, the targets of the links that stay inside the archive. They are all relative. */
  private readonly inside = new Map<number, ByteString>();
  private readonly follower: SymlinkFollower;

  /** An absolute target is taken to mean the archive's own file, if it has one of that name. */
  constructor(
    private readonly index: ArchiveIndex,
    stored: ReadonlyMap<number, ByteString>,
  ) {
    const targets = new Map<number, ByteString>();
    for (const [entry, given] of stored) {
      const target = hasRoot(given, 'posix')
        ? relativeTo(index.pathOf(this.folderOf(entry)), given)
        : given;
      this.inside.set(entry, target);
      if (!index.isFolder(index.pathNodeOf(entry))) targets.set(index.pathNodeOf(entry), target);
    }
    const links: TreeWithLinks = {
      tree: index.tree,
      exists: () => true,
      isFolder: () => true,
      symlinkAt: (node) => targets.get(node),
    };
    this.follower = new SymlinkFollower(links, 'posix');
    for (const [entry, target] of this.inside) {
      const end = this.follower.follow(this.folderOf(entry), target);
      const wasAbsolute = target !== stored.get(entry);
      if (end === 'outside' || (wasAbsolute && typeof end !== 'number')) this.inside.delete(entry);
    }
  }

  leadsOutside(entry: number): boolean {
    return !this.inside.has(entry);
  }

  /** Gives, by entry, each link's target in the copy: the same steps, under their new names. */
  retarget(layout: PortableLayout): Map<number, ByteString> {
    let links = [...this.inside].map(([entry, target]) => {
      return {
        entry,
        path: layout.pathOfEntry(entry),
        target: this.renamed(entry, target, layout),
      };
    });
    // New names and missing links change where a target leads, and Windows follows one its own way.
    for (;;) {
      const escaping = new Set(PLATFORMS.flatMap((platform) => escapingLinks(links, platform)));
      if (escaping.size === 0) return new Map(links.map(({ entry, target }) => [entry, target]));
      links = links.filter((link) => !escaping.has(link));
    }
  }

  private renamed(entry: number, target: ByteString, layout: PortableLayout): ByteString {
    let at: number | DeadEnd = this.folderOf(entry);
    const steps = target.split('/').map((step) => {
      if (step === '' || step === '.') return step;
      const name = byteString(step);
      const child = typeof at === 'number' ? this.index.findChild(at, name) : undefined;
      if (typeof at === 'number') at = this.follower.follow(at, name);
      if (step === '..') return step;
      return child === undefined ? portableName(name) : layout.nameOf(child);
    });
    return byteString(steps.join('/'));
  }

  private folderOf(entry: number): number {
    return this.index.parentOf(this.index.pathNodeOf(entry));
  }
}

/** Gives an absolute target as seen from `folder`, with the archive's top level for the root. */
function relativeTo(folder: ByteString, absolute: ByteString): ByteString {
  const from = folder === '' ? [] : folder.split('/');
  const to = normalised(withoutRoot(absolute, 'posix')).split('/').filter(Boolean);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const steps = [...from.slice(shared).map(() => '..'), ...to.slice(shared)];
  return byteString(steps.join('/') || '.');
}
