import { type ByteString, quotedName } from '../base/byte-string.js';
import type { DataReader } from '../base/data-reader.js';
import { diskError, TarsierError } from '../base/error.js';
import { fs, toDiskPath } from './disk.js';

// A file that was swapped for a link or a pipe since it was looked at is neither followed nor waited for.
const FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

/** The content of a file that must have the size it had when its header was made. */
export class FileContent implements DataReader {
  private fd: number | undefined;
  private left: number;
  private isDone = false;

  constructor(
    private readonly path: ByteString,
    size: number,
    private readonly buffer: Buffer,
  ) {
    this.left = size;
  }

  async read(): Promise<Buffer | undefined> {
    return this.readNow();
  }

  /** Gives the next chunk, in the lent buffer. The file is open from the first chunk to the last. */
  readNow(): Buffer | undefined {
    if (this.isDone) return undefined;
    try {
      this.fd ??= fs.openSync(toDiskPath(this.path), FLAGS);
      // Asking for a byte too many shows a file that has grown, at no extra call.
      const wanted = Math.min(this.left + 1, this.buffer.length);
      const length = fs.readSync(this.fd, this.buffer, 0, wanted, null);
      if (length > this.left || (length === 0 && this.left > 0)) {
        const message = `${quotedName(this.path)} changed size while it was being read; try again when nothing is writing to it.`;
        throw new TarsierError('changed', message);
      }
      this.left -= length;
      if (this.left === 0 && length < wanted) this.close();
      return length === 0 ? undefined : this.buffer.subarray(0, length);
    } catch (error) {
      this.close();
      throw diskError(error, `read ${quotedName(this.path)}`);
    }
  }

  close(): void {
    this.isDone = true;
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }
}
