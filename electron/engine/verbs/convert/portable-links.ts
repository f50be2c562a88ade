import { byteString, type ByteString } from '../../base/byte-string.js';
import type { Pace } from '../../base/job.js';
import { hasRoot, normalised, pathBetween, PLATFORMS, withoutRoot } from '../../model/path.js';
import {
  type DeadEnd,
  escapingLinks,
  type Symlink,
  SymlinkFollower,
  SymlinkSet,
} from '../../model/symlinks.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { PortableLayout } from './portable-layout.js';
import { portableName } from './portable-names.js';

/**
 * Dropping one link can make another lead outside, but only one whose target climbs after it has
 * descended. An archive that goes on like that for this many rounds loses all such links at once.
 */
const MOST_ROUNDS = 8;
const TURNS_BACK = /(?:^|\/)(?!\.{0,2}\/)[^/]+(?:\/\.?)*\/\.\.(?:\/|$)/;

/** Holds an archive's symbolic links, as a portable copy can have them. */
export class PortableLinks {
  /** Maps each link that stays inside the archive, by entry, to its target, which is relative. */
  private readonly inside = new Map<number, ByteString>();
  /** Maps each link that others can lead through, by node, to its target. */
  private readonly targets = new Map<number, ByteString>();
  private readonly follower: SymlinkFollower;

  constructor(private readonly index: ArchiveIndex) {
    const symlinkAt = (node: number): ByteString | undefined => this.targets.get(node);
    const links = { tree: index.tree, exists: () => true, isFolder: () => true, symlinkAt };
    this.follower = new SymlinkFollower(links, 'posix');
  }

  /** An absolute target is taken to mean the archive's own file, if it has one of that name. */
  async judge(stored: ReadonlyMap<number, ByteString>, pace: Pace): Promise<void> {
    const { index } = this;
    for (const [entry, given] of stored) {
      if (pace.due()) await pace.pause();
      const target = hasRoot(given, 'posix')
        ? relativeTo(index.pathOf(this.folderOf(entry)), given)
        : given;
      this.inside.set(entry, target);
      if (!index.isFolder(index.pathNodeOf(entry)))
        this.targets.set(index.pathNodeOf(entry), target);
    }
    for (const [entry, target] of this.inside) {
      if (pace.due()) await pace.pause();
      const end = this.follower.follow(this.folderOf(entry), target);
      const wasAbsolute = target !== stored.get(entry);
      if (end === 'outside' || (wasAbsolute && typeof end !== 'number')) this.inside.delete(entry);
    }
  }

  leadsOutside(entry: number): boolean {
    return !this.inside.has(entry);
  }

  /** Gives, by entry, each link's target in the copy: the same steps, under their new names. */
  async retarget(layout: PortableLayout, pace: Pace): Promise<Map<number, ByteString>> {
    let links: (Symlink & { entry: number })[] = [];
    for (const [entry, target] of this.inside) {
      if (pace.due()) await pace.pause();
      links.push({
        entry,
        path: layout.pathOfEntry(entry),
        target: this.renamed(entry, target, layout),
      });
    }
    // New names and missing links change where a target leads, and Windows follows one its own way.
    for (let round = 1; ; round++) {
      const sets = PLATFORMS.map((platform) => new SymlinkSet(platform));
      const escaping = await escapingLinks(links, sets, pace);
      if (escaping.size === 0) return new Map(links.map(({ entry, target }) => [entry, target]));
      links = links.filter(
        (link) => !escaping.has(link) && (round < MOST_ROUNDS || !TURNS_BACK.test(link.target)),
      );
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
  return pathBetween(folder, normalised(withoutRoot(absolute, 'posix')));
}
