import type { LinkMode } from '../../../../shared/extraction.js';
import type { Finding } from '../../../../shared/finding.js';
import { byteString, type ByteString, NO_NAME, quotedName } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { causeOf, diskError, systemCode } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import type { Subject } from '../../checks/rule.js';
import { escapingLinkFinding } from '../../checks/security.js';
import { setTime } from '../../io/attributes.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { LinkCopies, type PlacedSymlink } from '../../model/link-copies.js';
import { LinkResolver, NO_FILE } from '../../model/link-resolver.js';
import { folded, isWithin, THIS_PLATFORM } from '../../model/path.js';
import { type DeadEnd, escapingLinks, type Symlink } from '../../model/symlinks.js';
import { type Files, LINK_REFUSALS } from './files.js';
import type { Folders } from './folders.js';
import { type OutputTree, Unplaceable } from './output-tree.js';

export interface WaitingLink extends Subject {
  readonly time: number;
}

/** A symlink under the name that it will have on disk. */
interface NamedLink extends Symlink, PlacedSymlink {
  readonly link: WaitingLink;
}

interface Builders {
  readonly output: OutputTree;
  readonly files: Files;
  readonly folders: Folders;
  readonly pace: Pace;
}

/** Makes the links of an extraction. Symlinks, and hard links without a file yet, wait until the end. */
export class Links {
  /** Every entry that is accepted must be added to it. */
  readonly resolver: LinkResolver;
  /** By node. */
  readonly waiting = new Map<number, WaitingLink>();

  /** By folder. */
  private readonly waitingCounts = new Column(Uint32Array);
  private made: readonly Symlink[] = [];

  constructor(
    private readonly builders: Builders,
    private readonly mode: LinkMode,
  ) {
    this.resolver = new LinkResolver(builders.output.tree, THIS_PLATFORM);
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
  makeHardLink(node: number, original: number | DeadEnd | undefined): void {
    const { output, files } = this.builders;
    if (original === node && output.leafAt(node) !== 'none') return;
    if (typeof original !== 'number' || output.leafAt(original) !== 'file')
      throw new Unplaceable(NO_FILE);
    files.duplicate(node, original, this.mode === 'keep' ? 'link' : 'copy');
  }

  /** `refuse` hears of each symlink that would lead outside; without it, those are made too. */
  async makeAll(refuse: ((finding: Finding) => void) | undefined): Promise<void> {
    const { output, pace } = this.builders;
    const symlinks: Omit<NamedLink, 'path'>[] = [];
    for (const [node, link] of this.waiting) {
      if (pace.due()) await pace.pause();
      const target = this.resolver.symlinkAt(node);
      if (target !== undefined) {
        symlinks.push({ node, link, target });
        continue;
      }
      this.forget(node);
      output.unlessUnplaceable(node, () => this.makeHardLink(node, this.resolver.endOf(node)));
    }
    if (this.mode === 'copy') return this.makeCopies(symlinks);

    const named = this.withNames(symlinks);
    const escaping = refuse === undefined ? new Set<NamedLink>() : this.escaping(named);
    for (const { link, target } of escaping) refuse?.(escapingLinkFinding(link, target));
    await this.makeSymlinks(named.filter((link) => !escaping.has(link)));
  }

  /**
   * Whether a symlink that stays inside the destination would not stay inside the top-level
   * `folder` alone. One that climbs out and straight back in does, if the folder `keepsName`.
   */
  anyLeaves(folder: ByteString, keepsName: boolean): boolean {
    const inside = this.made.filter(({ path }) => isWithin(path, folder));
    const lifted = inside.map((link): Symlink => {
      const path = byteString(link.path.slice(folder.length + 1));
      const up = '../'.repeat(path.split('/').length - 1);
      const detour = byteString(`${up}../${folder}`);
      const comesBack = keepsName && isWithin(link.target, detour);
      const target = comesBack
        ? byteString(`${up}.${link.target.slice(detour.length)}`)
        : link.target;
      return { path, target };
    });
    return this.escaping(lifted).size > this.escaping(inside).size;
  }

  /** Names are settled before links are judged, since a new name changes where other links lead. */
  private withNames(links: readonly Omit<NamedLink, 'path'>[]): NamedLink[] {
    const { output } = this.builders;
    const named: NamedLink[] = [];
    const taken = new Set<string>();
    const takenFolded = new Set<string>();
    const isTaken = (path: ByteString): boolean =>
      fs.lstatSync(output.onDisk(path), { throwIfNoEntry: false }) !== undefined ||
      taken.has(path) ||
      (takenFolded.has(folded(path)) && output.traits.ignoresCase);
    for (const link of links) {
      const reserve = (path: ByteString): void => {
        taken.add(path);
        takenFolded.add(folded(path));
        named.push({ ...link, path });
      };
      output.unlessUnplaceable(link.node, () =>
        output.makeLeaf(link.node, 'link', reserve, isTaken),
      );
    }
    return named;
  }

  /** Judges links as this file system will resolve them. */
  private escaping<Link extends Symlink>(links: readonly Link[]): ReadonlySet<Link> {
    const exact = new Set(escapingLinks(links, THIS_PLATFORM));
    const caseless = escapingLinks(links, THIS_PLATFORM, (path) =>
      byteString(path.replace(/[^/]+/g, (name) => folded(byteString(name)))),
    ).filter((link) => !exact.has(link));
    return caseless.length > 0 && this.builders.output.traits.ignoresCase
      ? new Set([...exact, ...caseless])
      : exact;
  }

  /** On a file system that has no symlinks, it makes copies instead. */
  private async makeSymlinks(links: readonly NamedLink[]): Promise<void> {
    const { output, pace } = this.builders;
    if (links.length > 0)
      output.record?.add(links.map(({ path, target }) => ['symlink', path, target]));
    for (const [position, { node, path, target, link }] of links.entries()) {
      if (pace.due()) await pace.pause();
      try {
        fs.symlinkSync(toDiskPath(target), output.onDisk(path));
        setTime(output.onDisk(path), link);
      } catch (error) {
        const code = systemCode(error);
        if (LINK_REFUSALS.has(code) && position === 0) {
          output.notify({
            kind: 'note',
            path: '',
            message: 'Symlinks cannot be made here, so each is replaced by a copy of its target.',
          });
          return this.makeCopies(links);
        }
        if (!['ENAMETOOLONG', 'EINVAL', 'EILSEQ', 'EEXIST'].includes(code ?? ''))
          throw diskError(error, `make the link ${quotedName(path)}`);
        output.skip(node, `The link cannot be made here: ${causeOf(error)}.`);
      }
    }
    this.made = links;
  }

  /** Copies only what this extraction has made. */
  private async makeCopies(links: readonly PlacedSymlink[]): Promise<void> {
    if (links.length === 0) return;
    const { output, files, folders, pace } = this.builders;
    const { tree } = output;
    const copies = new LinkCopies(this.resolver, links);
    for (const link of links) {
      // By depth, the folder that takes the copies, if it could be made.
      const parents: (number | undefined)[] = [tree.parentOf(link.node)];
      for (const copy of copies.of(link)) {
        if (pace.due()) await pace.pause();
        const parent = parents[copy.depth];
        parents[copy.depth + 1] = undefined;
        if (parent === undefined) continue;
        const node = tree.addChild(parent, copy.name);
        output.unlessUnplaceable(node, () => {
          if ('refusal' in copy) throw new Unplaceable(copy.refusal);
          if (!copy.isFolder && output.leafAt(copy.original) !== 'file')
            throw new Unplaceable(NO_FILE);
          if (!copy.isFolder) return files.duplicate(node, copy.original, 'copy');
          // A link never replaces a folder, nor is its copy mixed into one.
          const folder = output.isFolder(node) ? tree.addTwin(node) : node;
          folders.make(folder, folders.attributesOf(copy.original));
          parents[copy.depth + 1] = folder;
        });
      }
    }
  }
}
