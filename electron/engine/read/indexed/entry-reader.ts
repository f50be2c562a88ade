import type { StoredSource } from '../../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../../shared/excerpt.js';
import { type DataReader, paced } from '../../base/data-reader.js';
import { type JobOptions, Pace } from '../../base/job.js';
import type { EntryAccess } from '../../formats/format.js';
import { formatNamed } from '../../formats/table.js';
import { changedOnDisk } from '../../io/stamp.js';
import type { StoredHeader } from '../../model/header.js';
import { cutExtents, withHoles } from '../../model/holes.js';
import { recoderOf } from '../archive-source.js';
import { SeekableStream } from './seekable-stream.js';

/** Reads single entries from the middle of an archive, given where a scan has found them. */
export class EntryReader {
  readonly stream: SeekableStream;
  private access: EntryAccess | undefined;

  constructor(
    private readonly source: StoredSource,
    private readonly layout: ArchiveLayout,
  ) {
    this.stream = new SeekableStream(source, layout.map);
  }

  /** The header comes with the bytes of all its blocks. */
  async header(entry: number, offset: number, job: JobOptions): Promise<StoredHeader> {
    const header = await (await this.open()).header(entry, offset, job);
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

  private async open(): Promise<EntryAccess> {
    if (this.access !== undefined) return this.access;
    const { format, globals } = this.layout;
    const recode = await recoderOf(this.source);
    return (this.access = formatNamed(format).access(this.stream, { globals, recode }));
  }
}
