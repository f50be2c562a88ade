import type { createHash, Hash } from 'node:crypto';
import type { Pace } from './job.js';

/** Gives bytes in chunks, each of which is good only until the next call. */
export interface DataReader {
  read(): Promise<Buffer | undefined>;
  /** Says where all that `read` would give lies, if a file holds it as it is and in one piece. */
  locate?(): FilePlace | undefined;
}

/**
 * Names a place in an open file, from which any thread can read until the file's source is closed.
 */
export interface FilePlace {
  readonly fd: number;
  readonly position: number;
  /** Whoever has read from the file asks this afterwards. */
  readonly input: { assertUnchanged(): void };
}

/**
 * Marks a stretch of a sparse file that holds data. Everything between the extents reads as zeros.
 */
export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export const NO_DATA: DataReader = { read: () => Promise.resolve(undefined) };

/** Makes data that comes without waiting heed a job's cancel, and report its progress. */
export function paced(data: DataReader, pace: Pace): DataReader {
  return {
    async read() {
      if (pace.due()) await pace.pause();
      return data.read();
    },
  };
}

/** Copies the first `length` bytes, or all there are. */
export async function gather(data: DataReader, length: number): Promise<Buffer> {
  // All of Node's shared pool would travel along in a message to the page, so it is not used.
  const bytes = Buffer.alloc(length);
  let filled = 0;
  for (let chunk; filled < length && (chunk = await data.read()) !== undefined;) {
    filled += chunk.copy(bytes, filled);
  }
  return bytes.subarray(0, filled);
}

let crypto: Promise<{ createHash: typeof createHash }> | undefined;

/** Node's module is loaded only now, since that takes a tenth of a small job's time. */
export async function startSha256(): Promise<Hash> {
  return (await (crypto ??= import('node:crypto'))).createHash('sha256');
}

/** Gives the hash in hex. */
export async function sha256Of(data: DataReader): Promise<string> {
  const hash = await startSha256();
  for (let chunk; (chunk = await data.read()) !== undefined;) hash.update(chunk);
  return hash.digest('hex');
}
