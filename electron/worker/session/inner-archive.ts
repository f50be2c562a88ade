import { join } from 'node:path';
import { promisedCompression } from '../../../shared/compression.js';
import { diskError, isDamageError, type JobOptions, Pace } from '../../engine/base/index.js';
import { detect } from '../../engine/compression/index.js';
import { fs, writeFully } from '../../engine/io/index.js';
import {
  fileEntryAt,
  type IndexedArchive,
  sourceOf,
  withArchive,
} from '../../engine/read/index.js';
import { makeScratchFolder } from '../scratch.js';

const HEAD_BYTES = 512;

/** Copies the archive that a node holds into a private folder of its own, and gives its path. */
export async function copyInnerArchive(
  outer: IndexedArchive,
  node: number,
  job: JobOptions,
): Promise<string> {
  const entry = fileEntryAt(outer.index, node);
  async function* chunks(): AsyncGenerator<Buffer> {
    const content = await outer.content(entry, 0, job);
    for (let chunk; (chunk = await content.read()) !== undefined;) yield chunk;
  }

  // What is neither compressed nor an archive is refused before any of it is written. A damaged
  // archive can be salvaged.
  const head = await outer.read(entry, 0, HEAD_BYTES, job).catch(unlessDamage);
  const compression = (head && detect(head)) ?? promisedCompression(outer.index.nameOf(node));
  if (compression === undefined) {
    const source = sourceOf(chunks());
    await withArchive(source, { signal: job.signal }, (reader) => reader.next()).catch(
      unlessDamage,
    );
  }

  const folder = makeScratchFolder();
  const path = join(folder, 'archive');
  const total = outer.index.entries.sizeOf(entry);
  let done = 0;
  const pace = new Pace(job, () => ({ done, total, bytes: done, entries: 0 }));
  try {
    const fd = fs.openSync(path, 'wx', 0o600);
    try {
      for await (const chunk of chunks()) {
        writeFully(fd, chunk);
        done += chunk.length;
        if (pace.due()) await pace.pause();
      }
    } finally {
      fs.closeSync(fd);
    }
    return path;
  } catch (error) {
    fs.rmSync(folder, { recursive: true, force: true });
    throw diskError(error, 'make a temporary copy of the archive');
  }
}

function unlessDamage(error: unknown): undefined {
  if (!isDamageError(error)) throw error;
}
