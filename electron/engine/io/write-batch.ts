import type { ByteString } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { createFile, type FileAttributes, finishFile, type Refusal } from './attributes.js';
import { diskPathIn, fs, writeFully } from './disk.js';

export interface PlannedFile {
  readonly path: ByteString;
  readonly size: number;
  readonly time: number;
}

export interface BatchedFile extends PlannedFile, FileAttributes {
  /** The file's content begins here in the batch's data. */
  readonly start: number;
}

/** Holds small files and their content, in a form that can be handed to another thread. */
export interface FileBatch {
  readonly base: ByteString;
  readonly data: ArrayBuffer;
  readonly files: readonly BatchedFile[];
}

export interface BatchResult {
  readonly data: ArrayBuffer;
  /** The files at these positions in the batch were refused. Nothing of them is left. */
  readonly failed: readonly number[];
  /** Maps a file's position to the attributes that could not be set. */
  readonly refused: ReadonlyMap<number, readonly Refusal[]>;
}

export function writeBatch({ base, data, files }: FileBatch): BatchResult {
  const failed: number[] = [];
  const refused = new Map<number, Refusal[]>();
  const refusals: Refusal[] = [];
  files.forEach((batched, position) => {
    const { path, start, size } = batched;
    const file = diskPathIn(base, path);
    let fd: number | undefined;
    try {
      fd = createFile(file, batched);
      try {
        writeFully(fd, new Uint8Array(data, start, size));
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
