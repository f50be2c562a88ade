import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { DataReader, FilePlace } from '../../base/data-reader.js';
import { type FileAttributes, isDetailed } from '../../io/attributes.js';
import { HelperThread } from '../../io/helper-thread.js';
import {
  type BatchData,
  type BatchedFile,
  type BatchResult,
  contentOf,
  LARGEST_BATCHED_FILE,
  packBatch,
  writeBatch,
} from '../../io/write-batch.js';
import type { OutputTree } from './output-tree.js';

const BATCH_BYTES = 2 * LARGEST_BATCHED_FILE;
const BATCH_FILES = 256;
/**
 * With this many batches queued, the thread works on while this one writes a batch, and until its
 * answers are seen.
 */
const THREAD_QUEUE = 4;
/** Starting a thread takes about as long as writing this many batches. */
const BATCHES_BEFORE_THREAD = 4;

interface Sent {
  readonly files: readonly BatchedFile[];
  readonly nodes: readonly number[];
  readonly settle: (() => void) | undefined;
}

/** Writes a file that its batch could not, and deals with whatever stood in the way. */
export type Retry = (node: number, file: BatchedFile, content: Buffer) => Promise<void>;

/**
 * Writes small files quickly. They are gathered, entered in the rollback record with one call, and
 * written by whichever of two threads is free, which nearly halves an extraction's time. Content
 * that lies in a file as it is, as in a plain tar, is read by the thread that writes it.
 */
export class BatchWriter {
  private data = Buffer.allocUnsafeSlow(BATCH_BYTES);
  private filled = 0;
  /** The current batch's content is in this place's file, and not in `data`. */
  private origin: FilePlace | undefined;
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
    const place = content.locate?.();
    const isFull = this.files.length === BATCH_FILES || size > BATCH_BYTES - this.filled;
    if (isFull || (place?.fd !== this.origin?.fd && this.files.length > 0)) await this.dispatch();
    this.origin = place;
    const start = place?.position ?? this.filled;
    const length = place === undefined ? await this.gather(content) : size;
    this.filled += length;
    const { time, mode } = attributes;
    const file = { path: this.output.leafPath(node), size: length, time, mode, start };
    this.files.push(isDetailed(attributes) ? { ...attributes, ...file } : file);
    this.output.setLeaf(node, 'file');
    this.nodes.push(node);
  }

  /** Resolves when every file that was added is on disk. */
  async drain(): Promise<void> {
    if (this.files.length > 0) await this.writeHere();
    while (this.thread !== undefined && this.sent.length > 0)
      await this.finish(this.sent.shift(), await this.thread.receive());
    this.origin?.input.assertUnchanged();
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

  /** Copies a file's content to the end of the batch's, and gives its length. */
  private async gather(content: DataReader): Promise<number> {
    let length = 0;
    for (let chunk; (chunk = await content.read()) !== undefined; length += chunk.length)
      this.data.set(chunk, this.filled + length);
    return length;
  }

  private async dispatch(): Promise<void> {
    if (++this.batches === BATCHES_BEFORE_THREAD && availableParallelism() > 1)
      this.thread = new HelperThread('#disk-thread');
    const { thread } = this;
    // The thread's answers arrive only between turns, and it may have run out of work since the
    // last.
    if (this.sent.length === THREAD_QUEUE) await nextTurn();
    for (let result; (result = thread?.poll()) !== undefined;)
      await this.finish(this.sent.shift(), result);
    if (thread === undefined || this.sent.length === THREAD_QUEUE) return this.writeHere();
    const { data, sent } = this.take();
    this.sent.push(sent);
    thread.send(
      packBatch(this.output.base, data, sent.files),
      typeof data === 'number' ? [] : [data],
    );
  }

  private writeHere(): Promise<void> {
    const { data, sent } = this.take();
    return this.finish(sent, writeBatch(this.output.base, data, sent.files));
  }

  /** Closes the current batch, enters it in the record, and starts a new one. */
  private take(): { data: BatchData; sent: Sent } {
    const { files, nodes, origin } = this;
    const data = origin?.fd ?? this.data.buffer;
    if (origin === undefined)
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
        await this.retry(node, file, contentOf(data, file));
    }
    if (typeof data !== 'number') this.spare.push(data);
  }
}
