import type { LinkMode } from '../../../../shared/extraction.js';
import type { Finding } from '../../../../shared/finding.js';
import { NO_NAME } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { Pace } from '../../base/job.js';
import { LinkCopies, type PlacedSymlink } from '../../model/link-copies.js';
import { LinkResolver, NO_FILE } from '../../model/link-resolver.js';
import { THIS_PLATFORM } from '../../model/path.js';
import type { DeadEnd } from '../../model/symlinks.js';
import type { Files } from './files.js';
import type { Folders } from './folders.js';
import { type OutputTree, Unplaceable } from './output-tree.js';
import { Symlinks, type WaitingLink, type WaitingSymlink } from './symlinks.js';

interface Builders {
  readonly output: OutputTree;
  readonly files: Files;
  readonly folders: Folders;
  readonly pace: Pace;
}

/**
 * Makes the links of an extraction. Symlinks, and hard links without a file yet, wait until the
 * end.
 */
export class Links {
  /** Every entry that is accepted must be added to it. */
  readonly resolver: LinkResolver;
  readonly symlinks: Symlinks;
  /** The links that wait are filed by node. */
  readonly waiting = new Map<number, WaitingLink>();

  /** Counts the links that wait in each folder. */
  private readonly waitingCounts = new Column(Uint32Array);

  constructor(
    private readonly builders: Builders,
    private readonly mode: LinkMode,
  ) {
    this.resolver = new LinkResolver(builders.output.tree, THIS_PLATFORM);
    this.symlinks = new Symlinks(builders.output, this.resolver, builders.pace);
  }

  wait(node: number, link: WaitingLink): void {
    const { output } = this.builders;
    this.waiting.set(node, link);
    this.waitingCounts.add(output.tree.parentOf(node), 1);
    output.setLeaf(node, 'link');
  }

  forget(node: number): void {
    const { output } = this.builders;
    if (this.waiting.delete(node)) this.waitingCounts.add(output.tree.parentOf(node), -1);
    output.setLeaf(node, 'none');
  }

  /** Takes back a link that a check has refused, so that no other link leads through it. */
  withdraw(node: number, entry: number): void {
    this.forget(node);
    this.resolver.add(node, entry, { type: 'other', linkTarget: NO_NAME });
  }

  anyWaitIn(folder: number): boolean {
    return this.waitingCounts.get(folder) > 0;
  }

  /** Gives the file at `original` a second name. A link to its own name changes nothing. */
  async makeHardLink(node: number, original: number | DeadEnd | undefined): Promise<void> {
    const { output, files } = this.builders;
    if (original === node && output.leafAt(node) !== 'none') return;
    if (typeof original !== 'number' || output.leafAt(original) !== 'file')
      throw new Unplaceable(NO_FILE);
    await files.duplicate(node, original, this.mode === 'keep' ? 'link' : 'copy');
  }

  /**
   * Makes the links that wait, and gives how many of them it could. `refuse` hears of each symlink
   * that would lead outside; without it, those are made too.
   */
  async makeAll(refuse: ((finding: Finding) => void) | undefined): Promise<number> {
    const { output, pace } = this.builders;
    const symlinks: WaitingSymlink[] = [];
    let made = 0;
    for (const [node, link] of this.waiting) {
      if (pace.due()) await pace.pause();
      const target = this.resolver.symlinkAt(node);
      if (target !== undefined) {
        symlinks.push({ node, link, target });
        continue;
      }
      this.forget(node);
      const end = this.resolver.endOf(node);
      if (await output.unlessUnplaceable(node, () => this.makeHardLink(node, end))) made++;
    }
    if (symlinks.length === 0) return made;
    if (this.mode === 'keep') {
      if (output.canMakeSymlinks()) return made + (await this.symlinks.makeAll(symlinks, refuse));
      const message = 'Symlinks cannot be made here, so each is replaced by a copy of its target.';
      output.notify({
        kind: output.unrestored.wasAskedFor ? 'skipped' : 'note',
        path: '',
        message,
      });
    }
    return made + (await this.makeCopies(symlinks));
  }

  /** Copies only what this extraction has made. It gives how many links got their copy. */
  private async makeCopies(links: readonly PlacedSymlink[]): Promise<number> {
    let made = 0;
    const { output, files, folders, pace } = this.builders;
    const { tree } = output;
    const copies = new LinkCopies(this.resolver, links);
    for (const link of links) {
      // Holds, for each depth, the folder that takes the copies, if it could be made.
      const parents: (number | undefined)[] = [tree.parentOf(link.node)];
      for (const copy of copies.of(link)) {
        if (pace.due()) await pace.pause();
        const parent = parents[copy.depth];
        parents[copy.depth + 1] = undefined;
        if (parent === undefined) continue;
        const node = tree.addChild(parent, copy.name);
        const isMade = await output.unlessUnplaceable(node, async () => {
          if ('refusal' in copy) throw new Unplaceable(copy.refusal);
          if (!copy.isFolder && output.leafAt(copy.original) !== 'file')
            throw new Unplaceable(NO_FILE);
          if (!copy.isFolder) return files.duplicate(node, copy.original, 'copy');
          // A link never replaces a folder, nor is its copy mixed into one.
          const folder = output.isFolder(node) ? tree.addTwin(node) : node;
          folders.make(folder, folders.attributesOf(copy.original));
          parents[copy.depth + 1] = folder;
        });
        if (isMade && copy.depth === 0) made++;
      }
    }
    return made;
  }
}
