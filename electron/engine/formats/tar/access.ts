import { byteString, type ByteString, quotedName } from '../../base/byte-string.js';
import type { DataReader } from '../../base/data-reader.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { withRecords } from '../../model/global-records.js';
import type { PaxRecords, StoredHeader } from '../../model/header.js';
import type { AccessOptions, EntryAccess, SeekableBytes } from '../format.js';
import { cutOff } from './faults.js';
import { TarReader } from './reader.js';

/** Reads single entries from the middle of a tar stream, with the parser that scanned it. */
export class TarAccess implements Pick<EntryAccess, 'header' | 'data'> {
  /** Holds the records that the first `changes` of the global headers add up to. */
  private inForce: { changes: number; records: PaxRecords } = { changes: 0, records: new Map() };

  constructor(
    private readonly stream: SeekableBytes,
    private readonly known: AccessOptions,
  ) {}

  async header(index: number, offset: number, job: JobOptions): Promise<StoredHeader | undefined> {
    const header = await new TarReader(this.stream.from(offset, job), {
      start: { offset, index, globalPax: this.globalsAt(index) },
      keepBytes: true,
      pace: new Pace({ signal: job.signal }),
      recode: this.known.recode,
    }).next();
    return header?.headerOffset === offset ? header : undefined;
  }

  data(header: StoredHeader, start: number, job: JobOptions): DataReader {
    let position = header.contentOffset + start;
    const end = header.contentOffset + (header.size === 0 ? 0 : header.storedSize);
    const source = this.stream.from(position, job);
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

  private globalsAt(entry: number): PaxRecords {
    const { globals } = this.known;
    let { changes, records } = this.inForce;
    if ((globals[changes - 1]?.firstEntry ?? 0) > entry) [changes, records] = [0, new Map()];
    const changed = new Map<string, ByteString>();
    for (let next; (next = globals[changes]) && next.firstEntry <= entry; changes++) {
      for (const [keyword, value] of next.records) changed.set(keyword, byteString(value));
    }
    this.inForce = { changes, records: withRecords(records, changed) };
    return this.inForce.records;
  }
}
