import type { StoredSource } from '../../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../../shared/excerpt.js';
import { type DataReader, gather, NO_DATA, paced } from '../../base/data-reader.js';
import { type JobOptions, Pace } from '../../base/job.js';
import type { EntryAccess } from '../../formats/format.js';
import { changedOnDisk } from '../../io/stamp.js';
import type { StoredHeader } from '../../model/header.js';
import { cutExtents, withHoles } from '../../model/holes.js';
import { ANY_FORMAT } from '../format-table.js';

/** Reads single entries from the middle of an archive, given where a scan has found them. */
export class EntryReader {
  private access: Promise<EntryAccess> | undefined;

  constructor(
    private readonly source: StoredSource,
    private readonly layout: ArchiveLayout,
  ) {}

  /** The header comes with the bytes of all its blocks. */
  async header(entry: number, locator: number, job: JobOptions): Promise<StoredHeader> {
    const header = await (await this.open()).header(entry, locator, job);
    if (header === undefined) throw changedOnDisk();
    return header;
  }

  /** Gives the data as it is stored, so without holes, from its byte `start` on. */
  async data(header: StoredHeader, start: number, job: JobOptions): Promise<DataReader> {
    return (await this.open()).data(header, start, job);
  }

  /** Gives the content from its byte `start` on, with zeros for holes. The chunks stay good. */
  async content(header: StoredHeader, start: number, job: JobOptions): Promise<DataReader> {
    const size = Math.max(0, header.size - start);
    const { skipped, rest } = header.sparse
      ? cutExtents(header.sparse, start)
      : { skipped: start, rest: undefined };
    // Holes and recent chunks come at once, so nothing else would let the thread breathe.
    return paced(
      withHoles({ size, sparse: rest }, await this.data(header, skipped, job)),
      new Pace(job),
    );
  }

  /**
   * Gives bytes at an offset as headers count them, or none where the archive is not one stream.
   */
  async bytesAt(offset: number, length: number, job: JobOptions): Promise<Buffer> {
    return gather((await this.open()).stream?.from(offset, job) ?? NO_DATA, length);
  }

  /** Releases files and decoders. Reading again takes them up again. */
  async close(): Promise<void> {
    const [opened] = await Promise.allSettled([this.access]);
    if (opened.status === 'fulfilled') await opened.value?.close();
  }

  private open(): Promise<EntryAccess> {
    return (this.access ??= ANY_FORMAT.access(this.source, this.layout));
  }
}
