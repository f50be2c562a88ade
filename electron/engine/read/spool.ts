import os from 'node:os';
import path from 'node:path';
import type {
  ArchiveSource,
  StoredSource,
  StreamedSource,
} from '../../../shared/archive-source.js';
import { type ByteSource, iterableSource } from '../base/byte-stream.js';
import { diskError } from '../base/error.js';
import { type JobOptions, Pace } from '../base/job.js';
import { fs, writeFully } from '../io/disk.js';
import { SYSTEM } from '../io/platform.js';
import { storedSourceOf } from './archive-source.js';

/** A spool is a private file with the bytes of a stream. */
export interface Spool {
  readonly source: StoredSource;
  /** Deletes the file. */
  release(): void;
}

/**
 * Serves a job that reads its archive twice, or out of order. A stream is first copied to a private
 * file, which lasts until `use` is done.
 */
export async function withStored<Result>(
  source: ArchiveSource,
  options: JobOptions,
  use: (source: StoredSource) => Promise<Result>,
): Promise<Result> {
  if ('files' in source) return use(source);
  const copy = await spool(source, options);
  try {
    return await use(copy.source);
  } finally {
    copy.release();
  }
}

/** Copies a stream, and closes it. If reading it has `begun`, the bytes come from there. */
export async function spool(
  source: StreamedSource,
  options: JobOptions,
  begun?: ByteSource,
): Promise<Spool> {
  const { chunks, size: total, ...settings } = source;
  const stream = begun ?? iterableSource(chunks);
  let folder: string | undefined;
  let fd: number | undefined;
  const release = (): void => {
    if (fd !== undefined) fs.closeSync(fd);
    if (folder !== undefined) fs.rmSync(folder, { recursive: true, force: true });
    fd = folder = undefined;
  };
  let done = 0;
  const pace = new Pace(options, () => ({ done, total, bytes: done, entries: 0 }));
  try {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tarsier-'));
    let copy = path.join(folder, 'input');
    fd = fs.openSync(copy, 'wx', 0o600);
    // Linux can reopen a file that has no name any more, and not even a kill leaves that behind.
    if (SYSTEM.hasProcFolder && fs.existsSync(`/proc/self/fd/${fd}`)) {
      copy = `/proc/self/fd/${fd}`;
      fs.rmSync(folder, { recursive: true });
    }
    for (let chunk; (chunk = await stream.read()) !== undefined; done += chunk.length) {
      writeFully(fd, chunk);
      if (pace.due()) await pace.pause();
    }
    return { source: { ...storedSourceOf(copy), ...settings }, release };
  } catch (error) {
    release();
    throw diskError(error, 'keep a temporary copy of the input');
  } finally {
    await stream.close();
  }
}
