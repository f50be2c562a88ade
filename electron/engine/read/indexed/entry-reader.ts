import type { GlobalRecords } from '../../../../shared/excerpt.js';
import type { Progress } from '../../../../shared/progress.js';
import { byteString, type ByteString, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { cutOff } from '../../formats/tar/faults.js';
import { type ReaderOptions, TarReader } from '../../formats/tar/reader.js';
import { withHoles } from '../../model/content.js';
import type { DataReader, Extent, PaxRecords, StoredHeader } from '../../model/header.js';
import type { Recoder } from '../../model/name.js';
import type { TarStream } from './tar-stream.js';

/** Reads single entries from the middle of a tar stream, with the parser that scanned it. */
export class EntryReader {
  /** The records that the first `changes` of the global headers add up to. */
  private inForce: { changes: number; records: PaxRecords } = { changes: 0, records: new Map() };

  constructor(
    private readonly tar: TarStream,
    private readonly globals: readonly GlobalRecords[],
    private readonly recode: Recoder | undefined,
  ) {}

  async header(
    index: number,
    offset: number,
    options: JobOptions & Pick<ReaderOptions, 'keepBytes'>,
  ): Promise<StoredHeader> {
    const header = await new TarReader(this.tar.from(offset, options), {
      start: { offset, index, globalPax: this.globalsAt(index) },
      keepBytes: options.keepBytes,
      recode: this.recode,
    }).next();
    if (header?.headerOffset === offset) return header;
    throw new TarsierError('changed', 'The archive has changed on disk since it was opened.');
  }

  /** The data as it is stored, so without holes, from its byte `start` on. */
  data(header: StoredHeader, start: number, job: JobOptions): DataReader {
    let position = header.contentOffset + start;
    const end = header.contentOffset + (header.size === 0 ? 0 : header.storedSize);
    const source = this.tar.from(position, job);
    return {
      async read() {
        if (position >= end) return undefined;
        const chunk = (await source.read())?.subarray(0, end - position);
        if (chunk === undefined) throw cutOff(position, quotedName(header.path));
        position += chunk.length;
        return chunk;
      },
    };
  }

  /** The content from its byte `start` on, with zeros for holes. The chunks stay good. */
  content(header: StoredHeader, start: number, job: JobOptions): DataReader {
    const size = Math.max(0, header.size - start);
    const { skipped, rest } = header.sparse
      ? cutExtents(header.sparse, start)
      : { skipped: start, rest: undefined };
    const content = withHoles({ size, sparse: rest }, this.data(header, skipped, job));
    // Holes and recent chunks come at once, so nothing else would let the thread breathe.
    const pace = new Pace({ signal: job.signal }, () => NO_PROGRESS);
    return {
      async read() {
        if (pace.due()) await pace.pause();
        return content.read();
      },
    };
  }

  private globalsAt(entry: number): PaxRecords {
    const { globals } = this;
    let { changes, records } = this.inForce;
    if ((globals[changes - 1]?.firstEntry ?? 0) > entry) [changes, records] = [0, new Map()];
    let merged: Map<string, ByteString> | undefined;
    for (let next; (next = globals[changes]) && next.firstEntry <= entry; changes++) {
      merged ??= new Map(records);
      for (const [keyword, value] of next.records) merged.set(keyword, byteString(value));
    }
    this.inForce = { changes, records: merged ?? records };
    return this.inForce.records;
  }
}

const NO_PROGRESS: Progress = { done: 0, total: undefined, bytes: 0, entries: 0 };

/** The map of a sparse file without its first `start` bytes, and how much data lay in those. */
function cutExtents(
  extents: readonly Extent[],
  start: number,
): { skipped: number; rest: Extent[] } {
  let skipped = 0;
  const rest: Extent[] = [];
  for (const { offset, length } of extents) {
    const before = Math.min(Math.max(start - offset, 0), length);
    skipped += before;
    if (before < length) rest.push({ offset: offset + before - start, length: length - before });
  }
  return { skipped, rest };
}
