import os from 'node:os';
import type { DataReader } from '../base/data-reader.js';
import { diskError } from '../base/error.js';
import { fs, writeFully } from './disk.js';
import { temporaryPathIn } from './output-file.js';

const CHUNK_BYTES = 512 * 1024;

/** Says where something lies in a stash. */
export interface Stashed {
  readonly start: number;
  readonly end: number;
}

/**
 * Holds content that a stream gives sooner than it is needed. The file behind it is made on first
 * use and has no name, so not even a kill leaves it behind.
 */
export class Stash {
  private fd: number | undefined;
  private size = 0;

  constructor(private readonly folder = os.tmpdir()) {}

  async keep(data: DataReader): Promise<Stashed> {
    const start = this.size;
    for (let chunk; (chunk = await data.read()) !== undefined; this.size += chunk.length) {
      const bytes = chunk;
      this.withFile((fd) => writeFully(fd, bytes, this.size));
    }
    return { start, end: this.size };
  }

  read({ start, end }: Stashed): DataReader {
    const buffer = Buffer.allocUnsafe(Math.min(end - start, CHUNK_BYTES));
    let position = start;
    return {
      read: async () => {
        const wanted = Math.min(end - position, buffer.length);
        const length =
          wanted && this.withFile((fd) => fs.readSync(fd, buffer, 0, wanted, position));
        position += length;
        return length === 0 ? undefined : buffer.subarray(0, length);
      },
    };
  }

  close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  private withFile<Result>(use: (fd: number) => Result): Result {
    try {
      if (this.fd === undefined) {
        const file = temporaryPathIn(this.folder);
        this.fd = fs.openSync(file, 'wx+', 0o600);
        fs.unlinkSync(file);
      }
      return use(this.fd);
    } catch (error) {
      throw diskError(error, 'keep a temporary copy');
    }
  }
}
