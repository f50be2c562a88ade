import type { DataReader, Extent } from '../base/data-reader.js';
import { type DiskPath, fs } from './disk.js';

const CHUNK_BYTES = 1024 * 1024;
const OWNER_READS = 0o400;

/** Reads parts of a file that this program has made, one after another, whatever its mode. */
export class FileExtents implements DataReader {
  private readonly fd: number;
  private readonly buffer: Buffer;
  private current = 0;
  private done = 0;

  constructor(
    path: DiskPath,
    mode: number,
    private readonly extents: readonly Extent[],
  ) {
    const longest = extents.reduce((most, { length }) => Math.max(most, length), 0);
    this.buffer = Buffer.allocUnsafe(Math.min(longest, CHUNK_BYTES));
    const isUnreadable = (mode & OWNER_READS) === 0;
    if (isUnreadable) fs.chmodSync(path, mode | OWNER_READS);
    try {
      this.fd = fs.openSync(path, 'r');
    } finally {
      if (isUnreadable) fs.chmodSync(path, mode);
    }
  }

  async read(): Promise<Buffer | undefined> {
    for (let extent; (extent = this.extents[this.current]) !== undefined; this.current++) {
      const wanted = Math.min(extent.length - this.done, this.buffer.length);
      const length = fs.readSync(this.fd, this.buffer, 0, wanted, extent.offset + this.done);
      if (length > 0) {
        this.done += length;
        return this.buffer.subarray(0, length);
      }
      this.done = 0;
    }
    return undefined;
  }

  close(): void {
    fs.closeSync(this.fd);
  }
}
