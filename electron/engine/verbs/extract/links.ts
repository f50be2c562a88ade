import type { LinkMode } from '../../../../shared/extraction.js';
import type { Finding } from '../../../../shared/finding.js';
import { byteString, type ByteString, NO_NAME, quotedName } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { causeOf, diskError, systemCode } from '../../base/error.js';
import type { Subject } from '../../checks/rule.js';
import { escapingLinkFinding, placeOf } from '../../checks/security.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { timeArgument } from '../../io/write-batch.js';
import { folded, isWithin, THIS_PLATFORM } from '../../model/path.js';
import { LinkGraph, type Symlink } from '../../model/symlinks.js';
import { LINK_REFUSALS } from './files.js';
import { type Builders, LinkCopier } from './link-copies.js';
import { Unplaceable } from './output-tree.js';

export interface WaitingLink extends Subject {
  readonly target: ByteString;
  readonly time: number;
}

/** A symlink under the name that it will have on disk. */
interface NamedLink extends Symlink {
  readonly node: number;
  readonly link: WaitingLink;
}

/** The links of an extraction that wait until all its files are written. */
export class Links {
  /** By node. */
  readonly symlinks = new Map<number, WaitingLink>();
  /** Those that came before their file. */
  readonly hardLinks = new Map<number, WaitingLink>();

  /** By folder. */
  private readonly waitingCounts = new Column(Uint32Array);
  private made: readonly Symlink[] = [];

  constructor(
    private readonly builders: Builders,
    private readonly mode: LinkMode,
  ) {}

  wait(node: number, kind: 'symlinks' | 'hardLinks', link: WaitingLink): void {
    this[kind].set(node, link);
    this.count(node, 1);
    this.builders.output.setLeaf(node, 'link');
  }

  forget(node: number): void {
    if (this.symlinks.delete(node) || this.hardLinks.delete(node)) this.count(node, -1);
    this.builders.output.setLeaf(node, 'none');
  }

  anyWaitIn(folder: number): boolean {
    return this.waitingCounts.get(folder) > 0;
  }

  /** `refuse` hears of each symlink that would lead outside; without it, those are made too. */
  async makeAll(refuse: ((finding: Finding) => void) | undefined): Promise<void> {
    const { output } = this.builders;
    const stored = [...this.symlinks].map(([node, { target }]) => ({
      path: output.tree.pathOf(node),
      target,
    }));
    const graph = new LinkGraph(stored, THIS_PLATFORM);
    await this.makeHardLinks(graph);

    let toCopy = [...this.symlinks.keys()];
    if (this.mode === 'keep') {
      const named = this.nameSymlinks();
      toCopy = await this.makeSymlinks(
        refuse === undefined ? named : this.withoutEscapes(named, refuse),
      );
    }
    if (toCopy.length > 0)
      await new LinkCopier(this.builders, graph, this.symlinks).copyAll(toCopy);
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

  private count(node: number, change: number): void {
    const folder = this.builders.output.tree.parentOf(node);
    this.waitingCounts.set(folder, this.waitingCounts.get(folder) + change);
  }

  private async makeHardLinks(graph: LinkGraph): Promise<void> {
    const { output, files, pace } = this.builders;
    const targetOf = ({ target }: WaitingLink): number | undefined => {
      const end = graph.resolve(NO_NAME, target);
      return typeof end === 'string'
        ? undefined
        : output.tree.find(placeOf(end.path, THIS_PLATFORM));
    };
    for (const start of this.hardLinks.keys()) {
      if (pace.due()) await pace.pause();
      // One may point to another, which in turn waits for its file.
      const chain: number[] = [];
      let end: number | undefined = start;
      for (
        let link;
        end !== undefined && (link = this.hardLinks.get(end)) !== undefined;
        end = targetOf(link)
      ) {
        chain.push(end);
        this.forget(end);
      }
      for (const node of chain) {
        this.attempt(node, () => {
          if (end !== undefined && output.leafAt(end) === 'file')
            files.duplicate(node, end, this.mode === 'keep' ? 'link' : 'copy');
          else output.skip(node, 'It is a second name for a file that was not extracted.');
        });
      }
    }
  }

  /** Names are settled before links are judged, since a new name changes where other links lead. */
  private nameSymlinks(): NamedLink[] {
    const { output } = this.builders;
    const named: NamedLink[] = [];
    const taken = new Set<string>();
    const takenFolded = new Set<string>();
    const reserve = (path: ByteString): ByteString => {
      const isTaken =
        fs.lstatSync(output.onDisk(path), { throwIfNoEntry: false }) !== undefined ||
        taken.has(path) ||
        (takenFolded.has(folded(path)) && output.traits.ignoresCase);
      if (isTaken) throw Object.assign(new Error('taken'), { errno: 0, code: 'EEXIST' });
      taken.add(path);
      takenFolded.add(folded(path));
      return path;
    };
    for (const [node, link] of this.symlinks) {
      this.attempt(node, () =>
        named.push({
          node,
          link,
          target: link.target,
          path: output.makeLeaf(node, 'link', reserve),
        }),
      );
    }
    return named;
  }

  private withoutEscapes(
    links: readonly NamedLink[],
    refuse: (finding: Finding) => void,
  ): readonly NamedLink[] {
    const escaping = this.escaping(links);
    for (const { link } of escaping) refuse(escapingLinkFinding(link, link.target));
    return links.filter((link) => !escaping.has(link));
  }

  /** Judged as this file system will resolve them. */
  private escaping<Link extends Symlink>(links: readonly Link[]): ReadonlySet<Link> {
    const exact = new LinkGraph(links, THIS_PLATFORM);
    const caseless = new LinkGraph(links, THIS_PLATFORM, (path) =>
      byteString(
        path
          .split('/')
          .map((name) => folded(byteString(name)))
          .join('/'),
      ),
    );
    const leaves = (link: Link): boolean =>
      exact.symlinkLeadsOutside(link) ||
      (caseless.symlinkLeadsOutside(link) && this.builders.output.traits.ignoresCase);
    return new Set(links.filter(leaves));
  }

  /** Gives the links that must be copied instead, on a file system that has none. */
  private async makeSymlinks(links: readonly NamedLink[]): Promise<number[]> {
    const { output, pace } = this.builders;
    if (links.length > 0)
      output.record?.add(links.map(({ path, target }) => ['symlink', path, target]));
    const now = new Date();
    for (const [position, { node, path, target, link }] of links.entries()) {
      if (pace.due()) await pace.pause();
      try {
        fs.symlinkSync(toDiskPath(target), output.onDisk(path));
        fs.lutimesSync(output.onDisk(path), now, timeArgument(link.time));
      } catch (error) {
        const code = systemCode(error);
        if (LINK_REFUSALS.has(code) && position === 0) {
          output.notify({
            kind: 'note',
            path: '',
            message: 'Symlinks cannot be made here, so each is replaced by a copy of its target.',
          });
          return links.map((refused) => refused.node);
        }
        if (!['ENAMETOOLONG', 'EINVAL', 'EILSEQ', 'EEXIST'].includes(code ?? ''))
          throw diskError(error, `make the link ${quotedName(path)}`);
        output.skip(node, `The link cannot be made here: ${causeOf(error)}.`);
      }
    }
    this.made = links;
    return [];
  }

  private attempt(node: number, action: () => unknown): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Unplaceable)) throw error;
      this.builders.output.skip(node, error.message);
    }
  }
}
