import os from 'node:os';
import path from 'node:path';
import { diskError } from '../base/error.js';
import { type JobOptions, Pace } from '../base/job.js';
import { fs, writeFully } from '../io/disk.js';
import { Input } from '../io/input.js';
import { type ArchiveInput, openInput } from './archive-source.js';

/**
 * For a job that reads its archive twice. A stream or a pipe can be read only once, so it is first
 * copied to a private file, which lasts until `use` is done.
 */
export async function withRereadable<Result>(
  archive: ArchiveInput,
  options: JobOptions,
  use: (archive: string | Uint8Array) => Promise<Result>,
): Promise<Result> {
  if (archive instanceof Uint8Array) return use(archive);
  const file = openInput(archive);
  const { input } = file;
  if (input instanceof Input) {
    file.close();
    return use(archive as string);
  }

  let folder: string | undefined;
  let fd: number | undefined;
  try {
    let copy: string;
    let done = 0;
    const pace = new Pace(options, () => ({ done, total: undefined, bytes: done, entries: 0 }));
    try {
      folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tarsier-'));
      copy = path.join(folder, 'input');
      fd = fs.openSync(copy, 'wx', 0o600);
      // Linux can reopen a file that has no name any more, and not even a kill leaves that behind.
      if (process.platform === 'linux' && fs.existsSync(`/proc/self/fd/${fd}`)) {
        copy = `/proc/self/fd/${fd}`;
        fs.rmSync(folder, { recursive: true });
      }
      for (let chunk; (chunk = await input.read()) !== undefined; done += chunk.length) {
        writeFully(fd, chunk);
        if (pace.due()) await pace.pause();
      }
    } catch (error) {
      throw diskError(error, 'keep a temporary copy of the input');
    } finally {
      await input.close();
    }
    return await use(copy);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
    if (folder !== undefined) fs.rmSync(folder, { recursive: true, force: true });
  }
}
