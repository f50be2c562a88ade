import { availableParallelism } from 'node:os';
import { changeTimeOf } from '../../io/file-content.js';
import { HelperThread } from '../../io/helper-thread.js';
import type { ReadBatch, ReadResult } from '../../io/read-batch.js';
import type { Found } from './walker.js';

const BATCH_BYTES = 2 * 1024 * 1024;
const BATCH_ENTRIES = 256;
const BATCHES_AHEAD = 4;
/** Starting a thread takes about as long as packing this many entries. */
const ENTRIES_BEFORE_THREAD = 1000;

function isSmallFile({ stats }: Found): boolean {
  return stats.isFile() && stats.size < BATCH_BYTES / 2;
}

/**
 * Packs many small files quickly. Folders are walked a little ahead, and another thread reads the
 * files while this one makes their headers. It saves about a third of the time.
 */
export class ReadAhead {
  private thread: HelperThread<ReadResult> | undefined;
  private entriesSeen = 0;
  private readonly sent: Found[][] = [];
  private readonly spare: ArrayBuffer[] = [];
  /** The list is in reverse, so that the next entry is last. */
  private ready: Found[] = [];

  constructor(private readonly walk: () => Promise<Found | undefined>) {}

  async next(): Promise<Found | undefined> {
    if (++this.entriesSeen === ENTRIES_BEFORE_THREAD && availableParallelism() > 1) {
      this.thread = new HelperThread('#disk-thread');
    }
    if (this.thread === undefined) return this.walk();
    if (this.ready.length === 0) await this.refill(this.thread);
    return this.ready.pop();
  }

  async close(): Promise<void> {
    await this.thread?.close();
  }

  private async refill(thread: HelperThread<ReadResult>): Promise<void> {
    while (this.sent.length < BATCHES_AHEAD) {
      const batch = await this.gather();
      const files = batch.filter(isSmallFile);
      const request: ReadBatch = {
        data: this.spare.pop() ?? new ArrayBuffer(BATCH_BYTES),
        sources: files.map(({ source }) => source),
        sizes: files.map(({ stats }) => Number(stats.size)),
        changeTimes: files.map(({ stats }) => changeTimeOf(stats)),
      };
      thread.send(request, [request.data]);
      this.sent.push(batch);
    }

    const batch = this.sent.shift() ?? [];
    const { data, missed } = await thread.receive();
    let start = 0;
    for (const [position, file] of batch.filter(isSmallFile).entries()) {
      const size = Number(file.stats.size);
      if (!missed.includes(position)) file.bytes = Buffer.from(data, start, size);
      start += size;
    }
    // It is not sent again before the next refill, when all these entries are done with.
    this.spare.push(data);
    this.ready = batch.reverse();
  }

  /**
   * Gives the next batch, which is empty at the end. A batch that is under half full has room for
   * any small file.
   */
  private async gather(): Promise<Found[]> {
    const batch: Found[] = [];
    for (let bytes = 0; batch.length < BATCH_ENTRIES && bytes < BATCH_BYTES / 2;) {
      const found = await this.walk();
      if (found === undefined) break;
      batch.push(found);
      if (isSmallFile(found)) bytes += Number(found.stats.size);
    }
    return batch;
  }
}
