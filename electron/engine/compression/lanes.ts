// Runs a codec on several blocks at once, each lane being a thread with a codec of its own.
import { availableParallelism } from 'node:os';
import type { MessagePort } from 'node:worker_threads';
import { HelperThread } from '../io/helper-thread.js';
import type { BlockCodec, BlockEncoder, BlockJob, BlockResult } from './codec.js';

const BLOCK_CODECS = {
  'xz-decoder': async (memoryLimit) => (await import('./xz/liblzma.js')).blockDecoder(memoryLimit),
  'xz-encoder': async (level) => (await import('./xz/liblzma.js')).blockEncoder(level),
  'zstd-encoder': async (level) => (await import('./zstd/library.js')).blockEncoder(level),
  'bzip2-decoder': async () => (await import('./bzip2/libbzip2.js')).blockDecoder(),
  'bzip2-encoder': async (level) => (await import('./bzip2/libbzip2.js')).blockEncoder(level),
  'piece-deflater': async (level) => (await import('./deflate-pieces.js')).blockEncoder(level),
} satisfies Record<string, (setting: number) => Promise<BlockCodec>>;

export interface LaneAssignment {
  readonly role: 'lane';
  readonly codec: keyof typeof BLOCK_CODECS;
  /** For an encoder this is the level, and for a decoder its limit on memory. */
  readonly setting: number;
}

/** A lane does its jobs in the order given. */
export type Lane = (job: BlockJob) => Promise<BlockResult>;

export function sharedBuffer(size: number): Buffer {
  return Buffer.from(new SharedArrayBuffer(size));
}

/** Marks a result that is awaited in its turn, or never if its job is given up before then. */
export function awaitedLater<Result>(result: Promise<Result>): Promise<Result> {
  void Promise.allSettled([result]);
  return result;
}

export class Lanes {
  readonly count: number;
  private readonly assignment: LaneAssignment;
  private readonly threads: HelperThread<BlockResult>[] = [];
  private localCodec: Promise<BlockCodec> | undefined;

  /** `most` is how many of this codec fit in the memory that a streaming job may use. */
  constructor(codec: LaneAssignment['codec'], most: number, setting = 0) {
    this.count = Math.min(most, availableParallelism());
    this.assignment = { role: 'lane', codec, setting };
  }

  /** This lane runs on the calling thread, for work too small to repay starting another. */
  readonly local: Lane = (job) => {
    this.localCodec ??= BLOCK_CODECS[this.assignment.codec](this.assignment.setting);
    return awaitedLater(this.localCodec.then((codec) => codec(job)));
  };

  /** Gives the least busy of the first `among` threads. They are started as they are needed. */
  idlest(among = this.count): Lane {
    const started = this.threads.slice(0, among);
    const [idlest] = started.sort((a, b) => a.backlog - b.backlog);
    const mayStart = started.length < among;
    const thread = idlest === undefined || (idlest.backlog > 0 && mayStart) ? this.start() : idlest;
    return (job) => {
      thread.send(job);
      return awaitedLater(thread.receive());
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map((thread) => thread.close()));
  }

  private start(): HelperThread<BlockResult> {
    const thread = new HelperThread<BlockResult>('#compression-thread', this.assignment);
    this.threads.push(thread);
    return thread;
  }
}

/** Does a lane's jobs. It runs on the helper thread. */
export async function serveLane(assignment: LaneAssignment, port: MessagePort): Promise<void> {
  const codec = await BLOCK_CODECS[assignment.codec](assignment.setting);
  port.on('message', (job: BlockJob) => port.postMessage(codec(job)));
}

/** Gives an encoder whose output is what the lanes' codec makes of each block, end to end. */
export function laneEncoder(lanes: Lanes, blockBytes: number): BlockEncoder {
  return {
    blockBytes,
    lanes: lanes.count,
    async encode(block, length, tiny) {
      const lane = tiny ? lanes.local : lanes.idlest();
      return block.subarray(0, (await lane({ block, length })).length);
    },
    close: () => lanes.close(),
  };
}
