import { byteString, type ByteString } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { fs, toDiskPath, writeFully } from './disk.js';

export interface PlannedFile {
  readonly path: ByteString;
  readonly size: number;
  readonly time: number;
}

export interface BatchedFile extends PlannedFile {
  readonly mode: number;
  /** Where its content begins in the batch's data. */
  readonly start: number;
}

/** Small files and their content, in a form that can be handed to another thread. */
export interface FileBatch {
  readonly base: ByteString;
  readonly data: ArrayBuffer;
  readonly files: readonly BatchedFile[];
}

export interface BatchResult {
  readonly data: ArrayBuffer;
  /** The positions in the batch of the files that were refused. Nothing of them is left. */
  readonly failed: readonly number[];
}

/** Node takes a negative number for "now", but a negative string at its word. */
export function timeArgument(seconds: number): number | string {
  return seconds < 0 ? String(seconds) : seconds;
}

export function writeBatch({ base, data, files }: FileBatch): BatchResult {
  const failed: number[] = [];
  const now = Date.now() / 1000;
  files.forEach(({ path, mode, time, start, size }, position) => {
    const file = toDiskPath(byteString(`${base}/${path}`));
    let fd: number | undefined;
    try {
      fd = fs.openSync(file, 'wx', mode);
      try {
        writeFully(fd, new Uint8Array(data, start, size));
        fs.futimesSync(fd, now, timeArgument(time));
      } finally {
        fs.closeSync(fd);
      }
    } catch (error) {
      if (systemCode(error) === undefined) throw error;
      if (fd !== undefined) fs.unlinkSync(file);
      failed.push(position);
    }
  });
  return { data, failed };
}
