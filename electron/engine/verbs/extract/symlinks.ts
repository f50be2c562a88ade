// Makes the symlinks of an extraction, once everything else is there.
import type { Finding } from '../../../../shared/finding.js';
import { byteString, type ByteString, quotedName, toText } from '../../base/byte-string.js';
import { causeOf, diskError, systemCode } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import type { Subject } from '../../checks/rule.js';
import { escapingLinkFinding } from '../../checks/security.js';
import { createFile, type FileAttributes, finishPath, type Refusal } from '../../io/attributes.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { SYSTEM } from '../../io/platform.js';
import type { PlacedSymlink } from '../../model/link-copies.js';
import type { LinkResolver } from '../../model/link-resolver.js';
import {
  folded,
  folderOf,
  isWithin,
  lastName,
  pathBetween,
  THIS_PLATFORM,
} from '../../model/path.js';
import { escapingLinks, type Symlink, SymlinkSet } from '../../model/symlinks.js';
import { acceptableName } from '../../model/windows-names.js';
import type { OutputTree } from './output-tree.js';

export interface WaitingLink extends Subject {
  readonly attributes: FileAttributes;
}

export interface WaitingSymlink extends PlacedSymlink {
  readonly link: WaitingLink;
}

/** Describes a symlink under the name that it will have on disk. */
interface NamedLink extends WaitingSymlink, Symlink {}

/** These concern one link, as when its target is too long. */
const OF_ONE_LINK = ['ENAMETOOLONG', 'EINVAL', 'EILSEQ', 'EEXIST', 'ENOENT'];

/** This many links are entered in the rollback record with one call. */
const LINKS_PER_RECORD = 256;

export class Symlinks {
  private readonly made: Symlink[] = [];

  constructor(
    private readonly output: OutputTree,
    private readonly resolver: LinkResolver,
    private readonly pace: Pace,
  ) {}

  /**
   * Makes the links, and says how many it made. `refuse` hears of each that would lead outside;
   * without it, those are made too.
   */
  async makeAll(
    links: readonly WaitingSymlink[],
    refuse: ((finding: Finding) => void) | undefined,
  ): Promise<number> {
    const { output, pace } = this;
    const named = await this.withNames(links);
    for (const [at, link] of output.hasRenamed ? named.entries() : []) {
      if (pace.due()) await pace.pause();
      named[at] = this.aimed(link);
    }
    const escaping = refuse === undefined ? new Set<NamedLink>() : await this.escaping(named);
    for (const { link, target } of escaping) refuse?.(escapingLinkFinding(link, target));
    for (let start = 0; start < named.length; start += LINKS_PER_RECORD) {
      const some = named
        .slice(start, start + LINKS_PER_RECORD)
        .filter((link) => !escaping.has(link));
      output.record?.add(some.map(({ path, target }) => ['symlink', path, target]));
      for (const link of some) {
        if (pace.due()) await pace.pause();
        this.make(link);
      }
    }
    return this.made.length;
  }

  /**
   * Says whether a symlink that stays inside the destination would not stay inside the top-level
   * `folder` alone. One that climbs out and straight back in does, if the folder `keepsName`.
   */
  async anyLeaves(folder: ByteString, keepsName: boolean): Promise<boolean> {
    const inside = this.made.filter(({ path }) => isWithin(path, folder));
    const lifted: Symlink[] = [];
    for (const link of inside) {
      if (this.pace.due()) await this.pace.pause();
      const path = byteString(link.path.slice(folder.length + 1));
      const up = '../'.repeat(path.split('/').length - 1);
      const detour = byteString(`${up}../${folder}`);
      const comesBack = keepsName && isWithin(link.target, detour);
      const target = comesBack
        ? byteString(`${up}.${link.target.slice(detour.length)}`)
        : link.target;
      lifted.push({ path, target });
    }
    const { size } = await this.escaping(lifted);
    return size > 0 && size > (await this.escaping(inside)).size;
  }

  /** Names are settled before links are judged, since a new name changes where other links lead. */
  private async withNames(links: readonly WaitingSymlink[]): Promise<NamedLink[]> {
    const { output, pace } = this;
    const named: NamedLink[] = [];
    const taken = new Set<string>();
    const takenFolded = new Set<string>();
    const isTaken = (path: ByteString): boolean =>
      fs.lstatSync(output.onDisk(path), { throwIfNoEntry: false }) !== undefined ||
      taken.has(path) ||
      (takenFolded.has(folded(path)) && output.traits.ignoresCase);
    for (const link of links) {
      if (pace.due()) await pace.pause();
      const reserve = (path: ByteString): void => {
        if (acceptableName(lastName(path)) !== lastName(path)) this.tryName(path);
        taken.add(path);
        takenFolded.add(folded(path));
        named.push({ ...link, path });
      };
      await output.unlessUnplaceable(link.node, () =>
        output.makeLeaf(link.node, 'link', reserve, isTaken),
      );
    }
    return named;
  }

  /** Throws if the disk refuses the name. */
  private tryName(path: ByteString): void {
    const { output } = this;
    output.record?.add([['probe', path]]);
    fs.closeSync(createFile(output.onDisk(path), { mode: 0o600 }));
    fs.unlinkSync(output.onDisk(path));
  }

  /** A link whose way leads through a name that had to be changed is pointed at the new one. */
  private aimed(link: NamedLink): NamedLink {
    const { output, resolver } = this;
    if (!link.target.split('/').some((name) => output.isRefusedName(name))) return link;
    const end = resolver.endOf(link.node);
    if (typeof end !== 'number' || (!output.isFolder(end) && output.leafAt(end) !== 'file'))
      return link;
    const place = output.isFolder(end) ? output.folderPath(end) : output.leafPath(end);
    const target = pathBetween(folderOf(link.path), place);
    if (target === link.target) return link;
    const message = `What it points to was renamed, so it now points to ${quotedName(target)}.`;
    output.notify({ kind: 'note', path: toText(link.link.path), message });
    return { ...link, target };
  }

  /** Judges links as this file system will resolve them. */
  private escaping<Link extends Symlink>(links: readonly Link[]): Promise<ReadonlySet<Link>> {
    const sets = [new SymlinkSet(THIS_PLATFORM)];
    if (links.length > 0 && this.output.traits.ignoresCase)
      sets.push(new SymlinkSet(THIS_PLATFORM, caseless));
    return escapingLinks(links, sets, this.pace);
  }

  private make({ node, path, target, link }: NamedLink): void {
    const { output } = this;
    const refusals: Refusal[] = [];
    try {
      fs.symlinkSync(toDiskPath(target), output.onDisk(path), this.typeOf(node));
    } catch (error) {
      if (!OF_ONE_LINK.includes(systemCode(error) ?? ''))
        throw diskError(error, `make the link ${quotedName(path)}`);
      output.skip(node, `The link cannot be made here: ${causeOf(error)}.`);
      return;
    }
    this.made.push({ path, target });
    finishPath(output.onDisk(path), link.attributes, refusals);
    output.fallShort(node, refusals);
  }

  /** Node would look on disk, where the links that this one leads through may not be yet. */
  private typeOf(node: number): 'dir' | 'file' | undefined {
    if (!SYSTEM.hasTypedSymlinks) return undefined;
    const end = this.resolver.endOf(node);
    return typeof end === 'number' && this.resolver.isFolder(end) ? 'dir' : 'file';
  }
}

function caseless(path: ByteString): ByteString {
  return byteString(path.replace(/[^/]+/g, (name) => folded(byteString(name))));
}
