import type { ByteSource } from '../byte-stream.js';
import { fs } from '../disk.js';
import { diskError } from '../error.js';

/** A regular file, read by position. Whoever opened it closes it. */
export interface OpenFile {
  readonly fd: number;
  readonly size: number;
}

const SMALLEST_READ = 4 * 1024;
const LARGEST_READ = 256 * 1024;

/** Fills `into` from `position`, and says how many bytes it got: fewer only at the file's end. */
export function readAt(file: OpenFile, into: Uint8Array, position: number): number {
  const wanted = Math.min(into.length, file.size - position);
  let done = 0;
  try {
    while (done < wanted) {
      const count = fs.readSync(file.fd, into, done, wanted - done, position + done);
      if (count === 0) break;
      done += count;
    }
  } catch (error) {
    throw diskError(error, 'read the archive');
  }
  return done;
}

/**
 * A file from some position on. Reads shrink after a long skip and grow while reading goes on, so
 * a listing copies little more than the headers, and an extraction makes few calls.
 */
export class FileSource implements ByteSource {
  private readonly buffer = Buffer.allocUnsafeSlow(LARGEST_READ);
  private readSize = SMALLEST_READ;

  constructor(
    private readonly file: OpenFile,
    public position = 0,
  ) {}

  async read(): Promise<Buffer | undefined> {
    const count = readAt(this.file, this.buffer.subarray(0, this.readSize), this.position);
    this.position += count;
    this.readSize = Math.min(this.readSize * 2, LARGEST_READ);
    return count === 0 ? undefined : this.buffer.subarray(0, count);
  }

  skip(length: number): number {
    const skipped = Math.max(0, Math.min(length, this.file.size - this.position));
    this.position += skipped;
    if (skipped >= SMALLEST_READ) this.readSize = SMALLEST_READ;
    return skipped;
  }

  async close(): Promise<void> {
    this.position = this.file.size;
  }
}
