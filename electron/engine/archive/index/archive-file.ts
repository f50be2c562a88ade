import type { BigIntStats } from 'node:fs';
import type { FileStamp } from '../../../../shared/excerpt.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { OpenFile } from '../../compression/index.js';
import { fs } from '../../disk.js';
import { diskError, TarsierError } from '../../error.js';

const IDLE_MS = 250;

function stampOf({ size, ino, mtimeNs }: BigIntStats): FileStamp {
  return { size: Number(size), inode: String(ino), modified: String(mtimeNs) };
}

/**
 * An archive as it was at one moment. It is held open only while it is being read: Windows does
 * not let anyone replace an open file, nor any system eject its disk.
 */
export class ArchiveFile implements OpenFile {
  private descriptor: number | undefined;
  private idle: NodeJS.Timeout | undefined;

  constructor(
    readonly path: string,
    readonly stamp: FileStamp,
  ) {}

  static at(path: string): ArchiveFile {
    try {
      const stats = fs.statSync(path, { bigint: true });
      if (stats.isFile()) return new ArchiveFile(path, stampOf(stats));
      const what = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new TarsierError('not-tar', `This is ${what}, not a tar archive.`);
    } catch (error) {
      throw diskError(error, `read ${quoted(path)}`);
    }
  }

  get size(): number {
    return this.stamp.size;
  }

  get fd(): number {
    if (this.descriptor === undefined) {
      this.assertUnchanged();
      this.descriptor = fs.openSync(this.path, 'r');
      this.idle = setTimeout(() => this.close(), IDLE_MS).unref();
    }
    this.idle?.refresh();
    return this.descriptor;
  }

  /** A file that is gone, or out of reach, has changed too. */
  hasChanged(): boolean {
    try {
      const { size, inode, modified } = stampOf(fs.statSync(this.path, { bigint: true }));
      return size !== this.size || inode !== this.stamp.inode || modified !== this.stamp.modified;
    } catch {
      return true;
    }
  }

  assertUnchanged(): void {
    if (!this.hasChanged()) return;
    throw new TarsierError('changed', 'The archive has changed on disk since it was opened.');
  }

  close(): void {
    clearTimeout(this.idle);
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
