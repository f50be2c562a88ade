import type { StoredSource } from '../../../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../../../shared/excerpt.js';
import { gather } from '../../../base/data-reader.js';
import type { JobOptions } from '../../../base/job.js';
import type { AnyFormat, EntryAccess } from '../../../formats/format.js';
import { changedOnDisk } from '../../../io/stamp.js';
import type { StoredHeader } from '../../../model/header.js';
import { withHoles } from '../../../model/holes.js';
import { ROOT } from '../../../model/path-tree.js';
import { ArchiveIndex } from '../../indexed/archive-index.js';
import { type Spool, spool } from '../../spool.js';
import { stretchOf } from '../stack.js';
import { imageFolderOf } from './image-folder.js';
import { SavedFiles } from './saved-files.js';

/**
 * Going back for a manifest can cost a whole pass, so small files are kept as the scan passes them.
 */
const SMALL_BYTES = 256 * 1024;
const KEPT_BYTES = 16 * 1024 * 1024;

/** Says where a file is in the saved image. */
export interface Blob {
  readonly entry: number;
  readonly locator: number;
}

/** Reads the archive that a container image was saved in. */
export class SavedImage {
  private access: Promise<EntryAccess> | undefined;
  /** Holds the layers that had to be copied out, by entry. */
  private readonly copies = new Map<number, Promise<Spool>>();

  constructor(
    private readonly source: StoredSource,
    readonly layout: ArchiveLayout,
    private readonly inner: AnyFormat,
  ) {}

  /** Reads through the archive, to find its files. */
  static async scan(
    source: StoredSource,
    job: JobOptions,
    inner: AnyFormat,
  ): Promise<{ saved: SavedImage; index: ArchiveIndex; files: SavedFiles }> {
    const index = new ArchiveIndex();
    const kept = new Map<number, Buffer>();
    const scan = await inner.scan(source, { ...job, seekPoints: true });
    try {
      for (let header, room = KEPT_BYTES; (header = await scan.next()) !== undefined;) {
        const entry = index.add(header);
        const { type, size } = header;
        if (type !== 'file' || size > Math.min(SMALL_BYTES, room) || source.salvage) continue;
        room -= size;
        kept.set(entry, await gather(withHoles(header, scan), size));
      }
    } finally {
      await scan.close();
    }
    const saved = new SavedImage(source, { ...scan.layout, globals: index.entries.globals }, inner);
    const files = new SavedFiles(index, imageFolderOf(index) ?? ROOT, async (entry) => {
      return kept.get(entry) ?? saved.read({ entry, locator: index.entries.offsetOf(entry) }, job);
    });
    return { saved, index, files };
  }

  /**
   * Gives a file as an archive of its own: a stretch of a plain tar, and otherwise a private copy.
   */
  async sourceOf(blob: Blob, job: JobOptions): Promise<StoredSource> {
    const { source, layout, copies } = this;
    if (layout.format === 'tar' && layout.map.layers.length === 0) {
      const { contentOffset: start, size, sparse } = await this.header(blob, job);
      if (sparse === undefined) return stretchOf(source, { start, end: start + size });
    }
    const copy = copies.get(blob.entry) ?? spool({ name: '', chunks: this.chunks(blob, job) }, job);
    copies.set(blob.entry, copy);
    try {
      return (await copy).source;
    } catch (error) {
      copies.delete(blob.entry);
      throw error;
    }
  }

  /** Releases the copies, decoders and files. Reading again takes them up again. */
  async close(): Promise<void> {
    const copies = [...this.copies.values()];
    this.copies.clear();
    for (const copy of await Promise.allSettled(copies)) {
      if (copy.status === 'fulfilled') copy.value.release();
    }
    const [opened] = await Promise.allSettled([this.access]);
    if (opened.status === 'fulfilled') await opened.value?.close();
  }

  private async read(blob: Blob, job: JobOptions): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks(blob, job)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  private async *chunks(blob: Blob, job: JobOptions): AsyncGenerator<Buffer> {
    const header = await this.header(blob, job);
    const content = withHoles(header, (await this.open()).data(header, 0, job));
    for (let chunk; (chunk = await content.read()) !== undefined;) yield chunk;
  }

  private async header({ entry, locator }: Blob, job: JobOptions): Promise<StoredHeader> {
    const header = await (await this.open()).header(entry, locator, job);
    if (header === undefined) throw changedOnDisk();
    return header;
  }

  private open(): Promise<EntryAccess> {
    return (this.access ??= this.inner.access(this.source, this.layout));
  }
}
