import type { Extent } from '../base/data-reader.js';
import { createFile, type FileAttributes, finishFile, setTime } from './attributes.js';
import { type DiskPath, fs, writeFully } from './disk.js';

const CHUNK_SIZE = 512 * 1024;

export interface FileSpec extends FileAttributes {
  readonly size: number;
  readonly sparse: readonly Extent[] | undefined;
}

/** Copies an extracted file to a new name. A copy that fails leaves nothing. */
export function copyFile(from: DiskPath, to: DiskPath, file: FileSpec): void {
  const { size, sparse, mode } = file;
  const isUnreadable = (mode & 0o400) === 0;
  if (isUnreadable) fs.chmodSync(from, mode | 0o400);
  try {
    if (sparse === undefined) {
      fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
      if (isUnreadable) fs.chmodSync(to, mode);
      setTime(to, file);
      return;
    }
    // The system's own copy would fill the holes.
    const fd = createFile(to, file);
    try {
      try {
        fs.ftruncateSync(fd, size);
        copyExtents(from, fd, sparse);
        finishFile(fd, file);
      } finally {
        fs.closeSync(fd);
      }
    } catch (error) {
      fs.unlinkSync(to);
      throw error;
    }
  } finally {
    if (isUnreadable) fs.chmodSync(from, mode);
  }
}

function copyExtents(from: DiskPath, to: number, extents: readonly Extent[]): void {
  const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
  const fd = fs.openSync(from, 'r');
  try {
    for (const { offset, length } of extents) {
      for (let done = 0, count = 1; done < length && count > 0; done += count) {
        count = fs.readSync(fd, buffer, 0, Math.min(CHUNK_SIZE, length - done), offset + done);
        writeFully(to, buffer.subarray(0, count), offset + done);
      }
    }
  } finally {
    fs.closeSync(fd);
  }
}
