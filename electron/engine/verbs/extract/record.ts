import { createHash } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import envPaths from 'env-paths';
import { type ByteString, toBytes } from '../../base/byte-string.js';
import { diskError } from '../../base/error.js';
import { fs, toDiskPath, writeFully } from '../../io/disk.js';
import { SYSTEM } from '../../io/platform.js';
import type { PlannedFile } from '../../io/write-batch.js';
import type { PreparedFolder } from './destination.js';

/** The format is described in docs/safety.md. Every released version must stay readable. */
export const RECORD_VERSION = 2;

/** The first line of a record holds this. */
export interface RecordHead {
  readonly version: number;
  /** Names the destination, with symlinks resolved. */
  readonly folder: ByteString;
  /** Names the outermost folder that was made for the destination, which may be itself. */
  readonly firstMade: ByteString | null;
  /**
   * Tells the destination from a later folder of the same name. It is 0 where the system cannot
   * say.
   */
  readonly folderBornAt: number;
  /**
   * If the files are kept, a single top-level folder of this name takes the destination's place.
   */
  readonly root?: string | undefined;
  readonly archive: string;
  readonly startedAt: number;
  readonly pid: number;
  readonly bootedAt: number;
}

/** Every further line is one of these. Paths are relative to the destination. */
export type RecordLine =
  | readonly ['folder', path: ByteString]
  | readonly ['symlink', path: ByteString, target: ByteString]
  /** A pipe or a device is about to be made. */
  | readonly ['special', path: ByteString]
  /** Something is made only to see what the disk does, and is removed at once. */
  | readonly ['probe', path: ByteString]
  /** These files or hard links are written in this order. */
  | readonly [
      'files',
      files: readonly (readonly [path: ByteString, size: number, seconds: number])[],
    ]
  /** The last file so far is about to be this long. */
  | readonly ['filling', length: number]
  /** These files, counted from 0, are no longer being written. */
  | readonly ['settled', from: number, count: number]
  /** The disk does not let times be set. */
  | readonly ['untimed']
  | readonly ['stopped'];

export function recordsFolder(): string {
  // `log` is the XDG state folder on Linux; elsewhere it is one that cleaning tools empty.
  const folders = envPaths('tarsier', { suffix: '' });
  return path.join(SYSTEM.hasStateFolder ? folders.log : folders.data, 'rollback');
}

export function recordPath(folder: ByteString): string {
  return path.join(
    recordsFolder(),
    `${createHash('sha256').update(toBytes(folder)).digest('hex').slice(0, 32)}.jsonl`,
  );
}

export function bootTime(): number {
  return Math.round(Date.now() - os.uptime() * 1000);
}

/**
 * Lists what an extraction is about to make, before it makes it, so that even a kill can be undone.
 */
export class RollbackRecord {
  private files = 0;

  private constructor(
    private readonly file: string,
    private fd: number | undefined,
  ) {}

  static begin({ folder, firstMade, root }: PreparedFolder, archive: string): RollbackRecord {
    const file = recordPath(folder);
    const head: RecordHead = {
      version: RECORD_VERSION,
      folder,
      firstMade: firstMade ?? null,
      folderBornAt: fs.statSync(toDiskPath(folder)).birthtimeMs,
      root,
      archive,
      startedAt: Date.now(),
      pid: process.pid,
      bootedAt: bootTime(),
    };
    fs.mkdirSync(recordsFolder(), { recursive: true, mode: 0o700 });
    try {
      fs.writeFileSync(file, `${JSON.stringify(head)}\n`, { mode: 0o600 });
      return new RollbackRecord(file, fs.openSync(file, 'a'));
    } catch (error) {
      // A full disk leaves an empty file.
      fs.rmSync(file, { force: true });
      throw error;
    }
  }

  add(lines: readonly RecordLine[]): void {
    if (this.fd === undefined) return;
    try {
      writeFully(this.fd, Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join('')));
    } catch (error) {
      throw diskError(error, 'write the record that rollback needs');
    }
  }

  /** Gives a function to call when none of the files is being written any more. */
  addFiles(files: readonly PlannedFile[]): () => void {
    const from = this.files;
    this.add([['files', files.map(({ path, size, time }) => [path, size, time])]]);
    this.files += files.length;
    return () => {
      this.add([['settled', from, files.length]]);
    };
  }

  /** Leaves the record for a rollback. */
  stop(): void {
    try {
      this.add([['stopped']]);
    } catch (error) {
      // On a full disk the record stays as a kill would have left it, which is enough.
      if (!fs.existsSync(this.file)) throw error;
    } finally {
      this.close();
    }
  }

  discard(): void {
    this.close();
    fs.rmSync(this.file, { force: true });
  }

  private close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }
}
