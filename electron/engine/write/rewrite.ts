import type { ByteString } from '../base/byte-string.js';
import { type DataReader, NO_DATA } from '../base/data-reader.js';
import type { ArchiveWriter } from '../formats/format.js';
import { Stash, type Stashed } from '../io/stash.js';
import type { Header, StoredHeader } from '../model/header.js';
import type { ArchiveReader } from '../read/archive-reader.js';
import type { ArchiveIndex } from '../read/indexed/archive-index.js';

/** Says what becomes of each entry of an archive. */
export interface RewritePlan {
  readonly index: ArchiveIndex;
  /** An entry that is `copied` keeps its exact bytes. */
  fateOf(entry: number): 'copied' | 'changed' | 'dropped';
  /** Gives the new header. One that has a size but no sparse map any more gets its holes filled. */
  changed(header: StoredHeader): Header;
  /** It is called after each entry, whatever its fate, and may write another in its place. */
  passed?(header: StoredHeader): Promise<void> | undefined;
}

/**
 * Passes an archive's entries to `writer` as the plan says, and keeps its hard links whole: they
 * follow a name that changes, and the first link to a file that is dropped becomes that file,
 * as every link does in a format that has none.
 * Such a file waits in `stashFolder`, or else the system's temporary folder.
 */
export async function rewrite(
  reader: ArchiveReader,
  writer: ArchiveWriter,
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

/**
 * Describes a hard link that changes. `holder` is the entry that it will name, or itself if it
 * becomes the file.
 */
interface Relink {
  readonly holder: number;
  readonly origin: number;
}

/** Finds the hard links that would still mean the same if their bytes were copied. */
function intactLinks(plan: RewritePlan): (link: number) => boolean {
  const { index } = plan;
  const copied = index.newResolver();
  const intact = new Set<number>();
  for (let entry = 0; entry < index.entries.count; entry++) {
    if (plan.fateOf(entry) !== 'copied') continue;
    const origin = index.links.settledOriginOf(entry) ?? entry;
    if (origin !== entry && copied.originNamed(index.entries.linkTargetOf(entry)) === origin) {
      intact.add(entry);
    }
    index.feed(copied, entry, origin);
  }
  return (link) => intact.has(link) || copied.originOf(link) === index.links.originOf(link);
}

function planRelinks(plan: RewritePlan, hasHardLinks: boolean): Map<number, Relink> {
  const { index } = plan;
  const relinks = new Map<number, Relink>();
  /** Maps an origin to the link that has become the file. */
  const replacements = new Map<number, number>();
  const stillHolds = (holder: number, link: number): boolean =>
    plan.fateOf(holder) !== 'dropped' && (index.successorOf(holder) ?? link) >= link;

  let isIntact: ((link: number) => boolean) | undefined;
  for (const link of index.links.hardLinkEntries()) {
    const origin = index.links.originOf(link);
    if (origin === undefined || plan.fateOf(link) === 'dropped') continue;
    // Written after its file, this link would undo the later entry that replaces it.
    if (origin > link && index.successorOf(link) !== undefined) continue;
    if (!hasHardLinks) {
      relinks.set(link, { holder: link, origin });
      continue;
    }
    if ((isIntact ??= intactLinks(plan))(link)) continue;
    const candidates = [replacements.get(origin), origin];
    const holder = candidates.find((entry) => entry !== undefined && stillHolds(entry, link));
    if (holder === undefined) replacements.set(origin, link);
    relinks.set(link, { holder: holder ?? link, origin });
  }
  return relinks;
}

class Rewriter {
  private readonly relinks: ReadonlyMap<number, Relink>;
  /** Holds the entries that changed links will name, with their paths once they are written. */
  private readonly paths = new Map<number, ByteString | undefined>();
  /** Holds the files that a link will become, once they have been read. */
  private readonly stashed = new Map<number, { header: StoredHeader; data: Stashed } | undefined>();
  /** Holds the links that come before their file, by that file's index. */
  private readonly early = new Map<number, [StoredHeader, Relink][]>();

  constructor(
    private readonly reader: ArchiveReader,
    private readonly writer: ArchiveWriter,
    private readonly plan: RewritePlan,
    private readonly stash: Stash,
  ) {
    this.relinks = planRelinks(plan, writer.hardLinkCopied === undefined);
    for (const [link, { holder, origin }] of this.relinks) {
      this.paths.set(holder, undefined);
      if (holder === link) this.stashed.set(origin, undefined);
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
      await this.plan.passed?.(header);
    }
    await writer.copyRecords(reader);
  }

  private async writeEntry(header: StoredHeader): Promise<void> {
    const { reader, plan } = this;
    const { index } = header;
    const fate = plan.fateOf(index);
    if (this.stashed.has(index)) {
      const data = await this.stash.keep(reader);
      this.stashed.set(index, { header, data });
      if (fate !== 'dropped') await this.add(header, this.stash.read(data));
    } else if (fate === 'changed') {
      await this.add(header, reader);
    } else if (fate === 'copied') {
      if (this.paths.has(index)) this.paths.set(index, header.path);
      await this.writer.copy(header, reader);
    }
  }

  private writeLink(header: StoredHeader, { holder, origin }: Relink): Promise<void> {
    const { index, path } = header;
    const file = holder === index ? this.stashed.get(origin) : undefined;
    this.writer.hardLinkCopied?.(path);
    return file === undefined
      ? this.add(header, NO_DATA, this.paths.get(holder))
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
