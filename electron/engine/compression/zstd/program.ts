// This file handles zstd through the system's program, for where this process has no libzstd or too
// little memory.
import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { buffer, text } from 'node:stream/consumers';
import { TarsierError } from '../../base/error.js';
import type { BlockEncoder, DecodeContext, DecodeEvents, StreamFact } from '../codec.js';
import { decodeThrough, startProgram } from '../external.js';
import type { InputWindow } from '../input-window.js';
import { eachStream } from '../streams.js';
import { framePieces, LARGEST_WINDOW_LOG } from './frame.js';
import { zstdMissing } from './library.js';

export function startDecodingProgram(): Promise<ChildProcessWithoutNullStreams | undefined> {
  return startProgram([`zstd -dc --long=${LARGEST_WINDOW_LOG}`]);
}

/** The program is given the frames alone, since it takes padding after them for an error. */
export async function* decodeWithProgram(
  child: ChildProcessWithoutNullStreams,
  input: InputWindow,
  context: DecodeContext,
): DecodeEvents {
  const facts: StreamFact[] = [];
  async function* frames(): AsyncGenerator<Buffer, void> {
    const frame = (): AsyncGenerator<Buffer, void> => framePieces(input, context.memoryLimit);
    for await (const event of eachStream(input, { ...context, salvage: false }, frame)) {
      if (Buffer.isBuffer(event)) yield event;
      else facts.push(event);
    }
  }
  yield* decodeThrough(child, input, frames());
  yield* facts;
}

/** Runs the program once for each frame. */
export async function programEncoder(level: number, blockBytes: number): Promise<BlockEncoder> {
  const running = new Set<ChildProcessWithoutNullStreams>();
  let isClosed = false;

  async function encode(block: Buffer, length: number): Promise<Buffer> {
    const command = `zstd -qc -${level} --check --single-thread --stream-size=${length}`;
    const child = await startProgram([command]);
    if (child === undefined) throw zstdMissing();
    running.add(child);
    if (isClosed) child.kill('SIGKILL');
    // If the program stops reading, its exit status says why.
    child.stdin.on('error', () => child.stdin.destroy()).end(block.subarray(0, length));
    const results = [buffer(child.stdout), text(child.stderr), once(child, 'close')] as const;
    const [frame, complaint] = await Promise.all(results).finally(() => running.delete(child));
    if (child.exitCode === 0) return frame;
    const reason = complaint.trim().split('\n')[0] ?? '';
    throw new TarsierError('io', `The “zstd” program could not compress: it says “${reason}”.`);
  }

  // A program that is missing is better found now than after part of the work.
  await encode(Buffer.alloc(0), 0);
  return {
    blockBytes,
    lanes: Math.min(2, availableParallelism()),
    encode,
    async close() {
      isClosed = true;
      for (const child of running) child.kill('SIGKILL');
      await Promise.all([...running].map((child) => once(child, 'close')));
    },
  };
}
