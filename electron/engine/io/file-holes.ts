// Asks the system where a file has holes, so that they need not be read.
import type { ByteString } from '../base/byte-string.js';
import type { Extent } from '../base/data-reader.js';
import { systemCode } from '../base/error.js';
import { fs, toDiskPath } from './disk.js';
import { READ_FLAGS } from './file-content.js';
import { SYSTEM } from './platform.js';
import { systemCall, whyNoSystemCalls } from './system-calls.js';

const [SEEK_DATA, SEEK_HOLE] = SYSTEM.cLibrary === 'bsd' ? [4, 3] : [3, 4];

/** Later holes are stored as zeros. This keeps the map small enough for every reader. */
const MOST_EXTENTS = 250_000;

const seek = systemCall(
  `int64_t ${SYSTEM.cLibrary === 'linux' ? 'lseek64' : 'lseek'}(int fd, int64_t offset, int whence)`,
);

/**
 * Gives the parts of a file's first `size` bytes that hold data, or undefined if it has no holes.
 */
export function dataExtentsOf(fd: number, size: number): Extent[] | undefined {
  const extents: Extent[] = [];
  try {
    for (let end = 0; end < size;) {
      const offset = seek(fd, end, SEEK_DATA);
      if (offset >= size) break;
      end = extents.length < MOST_EXTENTS ? Math.min(size, seek(fd, offset, SEEK_HOLE)) : size;
      if (end <= offset) return undefined;
      extents.push({ offset, length: end - offset });
    }
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    // ENXIO says that only a hole is left. Any other answer comes from a disk that cannot tell.
    if (systemCode(error) !== 'ENXIO') return undefined;
  }
  return size === 0 || extents[0]?.length === size ? undefined : extents;
}

/**
 * Does as `dataExtentsOf` by a path, as far as it can. A file that cannot be opened fails when it
 * is read.
 */
export function dataExtentsAt(path: ByteString, size: number): Extent[] | undefined {
  if (whyNoSystemCalls() !== undefined) return undefined;
  let fd: number | undefined;
  try {
    return dataExtentsOf((fd = fs.openSync(toDiskPath(path), READ_FLAGS)), size);
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return undefined;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}
