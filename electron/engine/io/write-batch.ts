import { byteString, type ByteString } from '../base/byte-string.js';
import { diskError, systemCode } from '../base/error.js';
import {
  createFile,
  type FileAttributes,
  finishFile,
  isDetailed,
  type Refusal,
} from './attributes.js';
import { diskPathIn, fs, writeFully } from './disk.js';
import { changedOnDisk } from './stamp.js';

export const LARGEST_BATCHED_FILE = 1024 * 1024;

/** One read serves many small files, and this much of it is still in the processor's cache then. */
const READ_AHEAD_BYTES = 128 * 1024;

export interface PlannedFile {
  readonly path: ByteString;
  readonly size: number;
  readonly time: number;
}

export interface BatchedFile extends PlannedFile, FileAttributes {
  /** The file's content begins here in the batch's data. */
  readonly start: number;
}

/** The content of a batch's files is in memory, or else in the open file with this descriptor. */
export type BatchData = ArrayBuffer | number;

/**
 * Holds small files for another thread. As columns they travel several times faster than as
 * objects.
 */
export interface FileBatch {
  readonly base: ByteString;
  readonly data: BatchData;
  /** These are all the paths in a row. */
  readonly paths: string;
  /** Each file has its size, time, mode, start and the length of its path here. */
  readonly numbers: Float64Array;
  /** Maps a position to its file, where that has more than a mode and a time. */
  readonly detailed: ReadonlyMap<number, BatchedFile>;
}

export interface BatchResult {
  readonly data: BatchData;
  /** The files at these positions in the batch were refused. Nothing of them is left. */
  readonly failed: readonly number[];
  /** Maps a file's position to the attributes that could not be set. */
  readonly refused: ReadonlyMap<number, readonly Refusal[]>;
}

const NUMBERS = 5;

export function packBatch(
  base: ByteString,
  data: BatchData,
  files: readonly BatchedFile[],
): FileBatch {
  const numbers = new Float64Array(files.length * NUMBERS);
  const detailed = new Map<number, BatchedFile>();
  files.forEach((file, position) => {
    const at = position * NUMBERS;
    numbers[at] = file.size;
    numbers[at + 1] = file.time;
    numbers[at + 2] = file.mode;
    numbers[at + 3] = file.start;
    numbers[at + 4] = file.path.length;
    if (isDetailed(file)) detailed.set(position, file);
  });
  return { base, data, paths: files.map(({ path }) => path).join(''), numbers, detailed };
}

export function filesOf({ paths, numbers, detailed }: FileBatch): BatchedFile[] {
  const files: BatchedFile[] = [];
  for (let at = 0, pathEnd = 0; at < numbers.length; at += NUMBERS) {
    const path = byteString(paths.slice(pathEnd, (pathEnd += numbers[at + 4] ?? 0)));
    files.push(
      detailed.get(files.length) ?? {
        path,
        size: numbers[at] ?? 0,
        time: numbers[at + 1] ?? 0,
        mode: numbers[at + 2] ?? 0,
        start: numbers[at + 3] ?? 0,
      },
    );
  }
  return files;
}

export function writeBatch(
  base: ByteString,
  data: BatchData,
  files: readonly BatchedFile[],
): BatchResult {
  const failed: number[] = [];
  const refused = new Map<number, Refusal[]>();
  const refusals: Refusal[] = [];
  const content = new BatchContent(data, files);
  files.forEach((batched, position) => {
    const bytes = content.of(batched);
    const file = diskPathIn(base, batched.path);
    let fd: number | undefined;
    try {
      fd = createFile(file, batched);
      try {
        writeFully(fd, bytes);
        finishFile(fd, file, batched, refusals);
      } finally {
        fs.closeSync(fd);
      }
      if (refusals.length > 0) refused.set(position, refusals.splice(0));
    } catch (error) {
      refusals.length = 0;
      if (systemCode(error) === undefined) throw error;
      if (fd !== undefined) fs.unlinkSync(file);
      failed.push(position);
    }
  });
  return { data, failed, refused };
}

/** Gives a copy of one file's content. */
export function contentOf(data: BatchData, file: BatchedFile): Buffer {
  return Buffer.from(new BatchContent(data, [file]).of(file));
}

let readBuffer: ArrayBuffer | undefined;

/** Lends the content of each file of a batch in turn. */
class BatchContent {
  /** The buffer holds this stretch of the open file. */
  private from = 0;
  private to = 0;
  private readonly end: number;

  constructor(
    private readonly data: BatchData,
    files: readonly BatchedFile[],
  ) {
    const last = files.at(-1);
    this.end = last === undefined ? 0 : last.start + last.size;
  }

  of({ start, size }: BatchedFile): Uint8Array {
    const { data } = this;
    if (typeof data !== 'number') return new Uint8Array(data, start, size);
    readBuffer ??= new ArrayBuffer(LARGEST_BATCHED_FILE);
    if (start < this.from || start + size > this.to) {
      const length = Math.max(size, Math.min(READ_AHEAD_BYTES, this.end - start));
      readFully(data, new Uint8Array(readBuffer, 0, length), start);
      [this.from, this.to] = [start, start + length];
    }
    return new Uint8Array(readBuffer, start - this.from, size);
  }
}

function readFully(fd: number, into: Uint8Array, position: number): void {
  try {
    for (let done = 0; done < into.length;) {
      const count = fs.readSync(fd, into, done, into.length - done, position + done);
      if (count === 0) throw changedOnDisk();
      done += count;
    }
  } catch (error) {
    throw diskError(error, 'read the archive');
  }
}
