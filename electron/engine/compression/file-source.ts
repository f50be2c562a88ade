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
const LARGER_READS = [8 * 1024, 16 * 1024, 64 * 1024, LARGEST_READ];

/** Fills `into` from `position`, and says how many bytes it got: fewer only at the file's end. */
function readAt(file: OpenFile, into: Uint8Array, position: number): number {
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
  private readonly smallest = this.buffer.subarray(0, SMALLEST_READ);
  private readonly views: Buffer[] = [
    this.smallest,
    ...LARGER_READS.map((size) => this.buffer.subarray(0, size)),
  ];
  private next: Buffer = this.smallest;

  constructor(
    private readonly file: OpenFile,
    public position = 0,
  ) {}

  async read(): Promise<Buffer | undefined> {
    return this.readNow();
  }

  readNow(): Buffer | undefined {
    const into = this.next;
    const count = readAt(this.file, into, this.position);
    this.position += count;
    this.next = this.views[this.views.indexOf(into) + 1] ?? into;
    if (count === into.length) return into;
    return count === 0 ? undefined : into.subarray(0, count);
  }

  skip(length: number): number {
    const skipped = Math.max(0, Math.min(length, this.file.size - this.position));
    this.position += skipped;
    if (skipped >= SMALLEST_READ) this.next = this.smallest;
    return skipped;
  }

  async close(): Promise<void> {
    this.position = this.file.size;
  }
}
