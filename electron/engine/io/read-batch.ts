import type { ByteString } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { fs, toDiskPath } from './disk.js';
import { isUnchanged, READ_FLAGS } from './file-content.js';

/** Lists small files, to be read one after another into `data`, which has a byte to spare. */
export interface ReadBatch {
  readonly data: ArrayBuffer;
  readonly sources: readonly ByteString[];
  readonly sizes: readonly number[];
  readonly changeTimes: readonly number[];
}

export interface ReadResult {
  readonly data: ArrayBuffer;
  /** The files at these positions are left to be read, or to fail, in the ordinary way. */
  readonly missed: readonly number[];
}

export function readBatch({ data, sources, sizes, changeTimes }: ReadBatch): ReadResult {
  const bytes = Buffer.from(data);
  const missed: number[] = [];
  let start = 0;
  for (const [position, source] of sources.entries()) {
    const size = sizes[position] ?? 0;
    let fd: number | undefined;
    try {
      fd = fs.openSync(toDiskPath(source), READ_FLAGS);
      // Asking for a byte too many shows a file that has grown, at no extra call.
      const isWhole =
        fs.readSync(fd, bytes, start, size + 1, 0) === size &&
        isUnchanged(fs.fstatSync(fd), size, changeTimes[position] ?? 0);
      if (!isWhole) missed.push(position);
    } catch (error) {
      if (systemCode(error) === undefined) throw error;
      missed.push(position);
    } finally {
      if (fd !== undefined) fs.closeSync(fd);
    }
    start += size;
  }
  return { data, missed };
}
