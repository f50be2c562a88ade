import type { ByteString } from '../base/byte-string.js';
import type { TarWriter } from '../formats/tar/writer.js';
import { Stash, type Stashed } from '../io/stash.js';
import { NO_DATA } from '../model/content.js';
import type { DataReader, Header, StoredHeader } from '../model/header.js';
import type { ArchiveReader } from '../read/archive-reader.js';
import type { Catalogue, HardLink } from '../read/catalogue.js';

/** What becomes of each entry of an archive, by its index. */
export interface RewritePlan {
  readonly catalogue: Catalogue;
  /** An entry that is `copied` keeps its exact bytes. */
  fateOf(index: number): 'copied' | 'changed' | 'dropped';
  /** The new header. One that has a size but no sparse map any more gets its holes filled. */
  changed(header: StoredHeader): Header;
}

/**
 * Passes an archive's entries to `writer` as the plan says, and keeps its hard links whole: they
 * follow a name that changes, and the first link to a file that is dropped becomes that file.
 * Such a file waits in `stashFolder`, or else the system's temporary folder.
 */
export async function rewrite(
  reader: ArchiveReader,
  writer: TarWriter,
  plan: RewritePlan,
  stashFolder?: string,
): Promise<void> {
  const stash = new Stash(stashFolder);
  try {
    await new Rewriter(reader, writer, plan, stash).run();
  } finally {
    stash.close();
  }
}

/** A link that changes. `target` is what it will name: itself, for an heir that becomes the file. */
type Relink = Pick<HardLink, 'target' | 'origin'>;

function planRelinks(plan: RewritePlan): Map<number, Relink> {
  const { catalogue } = plan;
  const relinks = new Map<number, Relink>();
  const heirs = new Map<number, number>();
  const stillHolds = (holder: number, link: number): boolean =>
    plan.fateOf(holder) !== 'dropped' && (catalogue.successorOf(holder) ?? link) >= link;

  for (const [link, { target, origin }] of catalogue.hardLinks) {
    const fate = plan.fateOf(link);
    if (fate === 'dropped' || (fate === 'copied' && plan.fateOf(target) === 'copied')) continue;
    const candidates = [target < link ? target : undefined, heirs.get(origin), origin];
    const holder = candidates.find((entry) => entry !== undefined && stillHolds(entry, link));
    if (holder === undefined) heirs.set(origin, link);
    relinks.set(link, { target: holder ?? link, origin });
  }
  return relinks;
}

class Rewriter {
  private readonly relinks: ReadonlyMap<number, Relink>;
  /** The entries that changed links will name, with their paths once they are written. */
  private readonly paths = new Map<number, ByteString | undefined>();
  /** The files that a link will become, once they have been read. */
  private readonly bequests = new Map<
    number,
    { header: StoredHeader; data: Stashed } | undefined
  >();
  /** Links that come before their file, by its index. */
  private readonly early = new Map<number, [StoredHeader, Relink][]>();

  constructor(
    private readonly reader: ArchiveReader,
    private readonly writer: TarWriter,
    private readonly plan: RewritePlan,
    private readonly stash: Stash,
  ) {
    this.relinks = planRelinks(plan);
    for (const [link, { target, origin }] of this.relinks) {
      this.paths.set(target, undefined);
      if (target === link) this.bequests.set(origin, undefined);
    }
  }

  async run(): Promise<void> {
    const { reader, writer, early } = this;
    for (let header; (header = await reader.next()) !== undefined;) {
      await writer.copyRecords(reader, header.headerOffset);
      const link = this.relinks.get(header.index);
      if (link === undefined) await this.writeEntry(header);
      else if (link.origin < header.index) await this.writeLink(header, link);
      else if (early.has(link.origin)) early.get(link.origin)?.push([header, link]);
      else early.set(link.origin, [[header, link]]);
      for (const waiting of early.get(header.index) ?? []) await this.writeLink(...waiting);
    }
    await writer.copyRecords(reader);
  }

  private async writeEntry(header: StoredHeader): Promise<void> {
    const { reader, plan } = this;
    const { index } = header;
    const fate = plan.fateOf(index);
    if (this.bequests.has(index)) {
      const data = await this.stash.keep(reader);
      this.bequests.set(index, { header, data });
      if (fate !== 'dropped') await this.add(header, this.stash.read(data));
    } else if (fate === 'changed') {
      await this.add(header, reader);
    } else if (fate === 'copied') {
      if (this.paths.has(index)) this.paths.set(index, header.path);
      await this.writer.copy(header, reader);
    }
  }

  private writeLink(header: StoredHeader, { target, origin }: Relink): Promise<void> {
    const { index, path } = header;
    const file = target === index ? this.bequests.get(origin) : undefined;
    return file === undefined
      ? this.add(header, NO_DATA, this.paths.get(target))
      : this.add({ ...file.header, index, path }, this.stash.read(file.data));
  }

  private add(stored: StoredHeader, data: DataReader, linkTarget?: ByteString): Promise<void> {
    let header = this.plan.changed(stored);
    if (header.type === 'hardlink' && linkTarget !== undefined) header = { ...header, linkTarget };
    if (this.paths.has(stored.index)) this.paths.set(stored.index, header.path);
    const fillsHoles = stored.sparse !== undefined && header.sparse === undefined;
    return this.writer.add(header, fillsHoles ? this.reader.content(stored, data) : data);
  }
}
