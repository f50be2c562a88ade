import { availableParallelism } from 'node:os';
import type { DataReader } from '../../base/data-reader.js';
import type { FileAttributes } from '../../io/attributes.js';
import { HelperThread } from '../../io/helper-thread.js';
import {
  type BatchedFile,
  type BatchResult,
  type FileBatch,
  writeBatch,
} from '../../io/write-batch.js';
import type { OutputTree } from './output-tree.js';

const BATCH_BYTES = 2 * 1024 * 1024;
const BATCH_FILES = 256;
/**
 * With this many batches queued, the thread works on while this one writes a batch, and until its
 * answers are seen.
 */
const THREAD_QUEUE = 4;
/** Starting a thread takes about as long as writing this many batches. */
const BATCHES_BEFORE_THREAD = 4;

export const LARGEST_BATCHED_FILE = BATCH_BYTES / 2;

interface Sent {
  readonly files: readonly BatchedFile[];
  readonly nodes: readonly number[];
  readonly settle: (() => void) | undefined;
}

/** Writes a file that its batch could not, and deals with whatever stood in the way. */
export type Retry = (node: number, file: BatchedFile, content: Buffer) => Promise<void>;

/**
 * Writes small files quickly. They are gathered, entered in the rollback record with one call, and
 * written by whichever of two threads is free, which nearly halves an extraction's time.
 */
export class BatchWriter {
  private data = Buffer.allocUnsafeSlow(BATCH_BYTES);
  private filled = 0;
  private files: BatchedFile[] = [];
  private nodes: number[] = [];
  private readonly spare: ArrayBuffer[] = [];
  private readonly sent: Sent[] = [];
  private thread: HelperThread<BatchResult> | undefined;
  private batches = 0;

  constructor(
    private readonly output: OutputTree,
    private readonly retry: Retry,
  ) {}

  async add(
    node: number,
    size: number,
    attributes: FileAttributes,
    content: DataReader,
  ): Promise<void> {
    if (this.files.length === BATCH_FILES || size > BATCH_BYTES - this.filled)
      await this.dispatch();
    const start = this.filled;
    let end = start;
    for (let chunk; (chunk = await content.read()) !== undefined; end += chunk.length)
      this.data.set(chunk, end);
    this.filled = end;
    const { time, mode, preciseTime, exact, mark } = attributes;
    const file = { path: this.output.leafPath(node), size: end - start, time, mode, start };
    // Each further field would slow every file's way to the other thread.
    const isPlain = preciseTime === undefined && exact === undefined && mark === undefined;
    this.files.push(isPlain ? file : { ...attributes, ...file });
    this.output.setLeaf(node, 'file');
    this.nodes.push(node);
  }

  /** Resolves when every file that was added is on disk. */
  async drain(): Promise<void> {
    if (this.files.length > 0) await this.writeHere();
    while (this.thread !== undefined && this.sent.length > 0)
      await this.finish(this.sent.shift(), await this.thread.receive());
  }

  /** Drops what has not been started, and waits for what has. */
  async close(): Promise<void> {
    const sent = this.sent.splice(0);
    try {
      for (let left = sent.length; left > 0; left--) await this.thread?.receive();
    } finally {
      await this.thread?.close();
    }
    // The batches are settled only now, since on a full disk this fails, and the thread must not be
    // stopped inside a file.
    for (const { settle } of sent) settle?.();
  }

  private async dispatch(): Promise<void> {
    if (++this.batches === BATCHES_BEFORE_THREAD && availableParallelism() > 1)
      this.thread = new HelperThread('#disk-thread');
    const { thread } = this;
    for (let result; (result = thread?.poll()) !== undefined;)
      await this.finish(this.sent.shift(), result);
    if (thread === undefined || this.sent.length === THREAD_QUEUE) return this.writeHere();
    const { data, sent } = this.take();
    this.sent.push(sent);
    thread.send({ base: this.output.base, data, files: sent.files } satisfies FileBatch, [data]);
  }

  private writeHere(): Promise<void> {
    const { data, sent } = this.take();
    return this.finish(sent, writeBatch({ base: this.output.base, data, files: sent.files }));
  }

  /** Closes the current batch, enters it in the record, and starts a new one. */
  private take(): { data: ArrayBuffer; sent: Sent } {
    const { files, nodes } = this;
    const data = this.data.buffer;
    this.data = Buffer.from(this.spare.pop() ?? new ArrayBuffer(BATCH_BYTES));
    this.filled = 0;
    this.files = [];
    this.nodes = [];
    return { data, sent: { files, nodes, settle: this.output.record?.addFiles(files) } };
  }

  private async finish(sent: Sent | undefined, result: BatchResult): Promise<void> {
    const { data, failed, refused } = result;
    for (const [position, refusals] of refused) {
      const node = sent?.nodes[position];
      if (node !== undefined) this.output.fallShort(node, refusals);
    }
    sent?.settle?.();
    for (const position of failed) {
      const file = sent?.files[position];
      const node = sent?.nodes[position];
      if (file !== undefined && node !== undefined)
        await this.retry(node, file, Buffer.from(data, file.start, file.size));
    }
    this.spare.push(data);
  }
}
