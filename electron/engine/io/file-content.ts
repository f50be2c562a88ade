import type { BigIntStats, Stats } from 'node:fs';
import { type ByteString, quotedName } from '../base/byte-string.js';
import type { DataReader, Extent } from '../base/data-reader.js';
import { diskError, TarsierError } from '../base/error.js';
import { fs, toDiskPath } from './disk.js';

// A file that was swapped for a link or a pipe since it was looked at is neither followed nor
// waited for.
export const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

export type AnyStats = Stats | BigIntStats;

/** Gives the time in milliseconds at which a file last changed. No program can set that back. */
export function changeTimeOf(stats: AnyStats): number {
  return 'ctimeNs' in stats ? Number(stats.ctimeNs) / 1e6 : stats.ctimeMs;
}

/** The two kinds of stats round the same time differently, by less than this. */
const ROUNDING_MS = 0.001;

export function isUnchanged(stats: Stats, size: number, changeTime: number): boolean {
  return stats.size === size && Math.abs(stats.ctimeMs - changeTime) < ROUNDING_MS;
}

/** Holds what a file's header says of it, and so what must be read. */
export interface ExpectedFile {
  readonly size: number;
  /** Only these parts are read. */
  readonly sparse?: readonly Extent[] | undefined;
  /** Without this, the file must stay as it is when it is opened. */
  readonly changeTime?: number | undefined;
  /** Holds the file, if it is open already. The reader closes it. */
  readonly fd?: number | undefined;
}

export type Mishap =
  | { readonly type: 'grew' | 'changed' }
  /** Zeros stand in for the bytes that are `missing`. */
  | { readonly type: 'shrank'; readonly missing: number }
  | { readonly type: 'failed'; readonly missing: number; readonly error: unknown };

export function mishapError(path: ByteString, mishap: Mishap): TarsierError {
  if (mishap.type === 'failed') return diskError(mishap.error, `read ${quotedName(path)}`);
  const what = mishap.type === 'changed' ? 'changed' : 'changed size';
  const message = `${quotedName(path)} ${what} while it was being read; try again when nothing is writing to it.`;
  return new TarsierError('changed', message);
}

/**
 * Gives exactly as many bytes of a file as its header has promised, and notices if the file does
 * not hold still meanwhile. That is an error, unless `onMishap` is given and returns.
 */
export class FileContent implements DataReader {
  private fd: number | undefined;
  private changeTime: number | undefined;
  private readonly extents: readonly Extent[];
  private extent = 0;
  private doneOfExtent = 0;
  private left: number;
  private state: 'reading' | 'padding' | 'done' = 'reading';

  constructor(
    private readonly path: ByteString,
    private readonly expected: ExpectedFile,
    private readonly buffer: Buffer,
    private readonly onMishap?: (mishap: Mishap) => void,
  ) {
    this.fd = expected.fd;
    this.changeTime = expected.changeTime;
    this.extents = expected.sparse ?? [{ offset: 0, length: expected.size }];
    this.left = this.extents.reduce((sum, { length }) => sum + length, 0);
  }

  async read(): Promise<Buffer | undefined> {
    return this.readNow();
  }

  /**
   * Gives the next chunk, in the lent buffer. The file is open from the first chunk to the last.
   */
  readNow(): Buffer | undefined {
    if (this.state === 'done') return undefined;
    let length = this.state === 'reading' ? this.readOrReport() : 0;
    if (this.state === 'padding' && length === 0) {
      length = Math.min(this.left, this.buffer.length);
      this.buffer.fill(0, 0, length);
      this.left -= length;
    }
    if (this.left === 0) this.close();
    return length === 0 ? undefined : this.buffer.subarray(0, length);
  }

  close(): void {
    this.state = 'done';
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  private readOrReport(): number {
    let length = 0;
    let mishap: Mishap | undefined;
    try {
      const fd = (this.fd ??= fs.openSync(toDiskPath(this.path), READ_FLAGS));
      this.changeTime ??= fs.fstatSync(fd).ctimeMs;
      length = this.readPiece(fd);
      if (this.left === 0) mishap = this.changeSince(fd, this.changeTime);
      else if (length === 0) mishap = { type: 'shrank', missing: this.left };
    } catch (error) {
      mishap = { type: 'failed', missing: this.left, error };
    }
    if (mishap === undefined) return length;
    this.close();
    if (this.onMishap === undefined) throw mishapError(this.path, mishap);
    this.onMishap(mishap);
    this.state = 'padding';
    return length;
  }

  private readPiece(fd: number): number {
    const extent = this.extents[this.extent];
    if (extent === undefined || this.left === 0) return 0;
    const wanted = Math.min(extent.length - this.doneOfExtent, this.buffer.length);
    const length = fs.readSync(fd, this.buffer, 0, wanted, extent.offset + this.doneOfExtent);
    this.left -= length;
    this.doneOfExtent += length;
    if (this.doneOfExtent === extent.length)
      [this.extent, this.doneOfExtent] = [this.extent + 1, 0];
    return length;
  }

  private changeSince(fd: number, changeTime: number): Mishap | undefined {
    const { size } = this.expected;
    // The files under /proc have content beyond the size that they state, so only reading tells.
    if (fs.readSync(fd, SPARE_BYTE, 0, 1, size) > 0) return { type: 'grew' };
    return isUnchanged(fs.fstatSync(fd), size, changeTime) ? undefined : { type: 'changed' };
  }
}

const SPARE_BYTE = Buffer.alloc(1);
