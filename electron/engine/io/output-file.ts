import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quoted } from '../../../shared/visible-text.js';
import type { ByteSink } from '../base/byte-stream.js';
import { diskError, systemCode, TarsierError } from '../base/error.js';
import { fs } from './disk.js';

/** Windows replaces no file that is open, as it may be for a moment to a preview or a virus scan. */
const RENAME_WAITS = process.platform === 'win32' ? 20 : 0;
const IN_USE = new Set<string | undefined>(['EPERM', 'EACCES', 'EBUSY']);

/** Tells of each temporary file, so that whoever may end this thread can clear up after it. */
export const temporaryFiles = new EventEmitter<{ made: [path: string] }>();

/**
 * A file that appears whole or not at all: it is written under a temporary name, synced, and then
 * renamed. A file that it replaces hands on its permissions, and a symlink is written through.
 */
export class OutputFile implements ByteSink {
  readonly path: string;
  readonly temporaryPath: string;

  private fd: number | undefined;
  private isSettled = false;
  private copy = Buffer.alloc(0);
  /** The last write. It gives its fault, if it had one. */
  private writing: Promise<Error | null> | undefined;

  /** `beforeRename` is the last chance to refuse, by throwing. */
  constructor(
    private readonly name: string,
    private readonly options: {
      readonly replace?: boolean | undefined;
      readonly beforeRename?: () => void;
    } = {},
  ) {
    try {
      const existing = this.existing();
      this.path = existing === undefined ? path.resolve(name) : fs.realpathSync(name);
      this.temporaryPath = temporaryPathIn(path.dirname(this.path));
      this.fd = fs.openSync(this.temporaryPath, 'wx', existing === undefined ? 0o666 : 0o600);
      temporaryFiles.emit('made', this.temporaryPath);
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** The system writes a copy in the background, so a fault is told by the next call. */
  async write(chunk: Uint8Array): Promise<void> {
    await this.attempt((fd) => {
      if (this.copy.length < chunk.length) this.copy = Buffer.allocUnsafeSlow(chunk.length);
      this.copy.set(chunk);
      const bytes = this.copy.subarray(0, chunk.length);
      this.writing = new Promise((resolve) => fs.writeFile(fd, bytes, resolve));
    });
  }

  async end(): Promise<void> {
    await this.attempt((fd) => {
      fs.fsyncSync(fd);
      const existing = this.existing();
      if (existing !== undefined) {
        if (process.getuid?.() === 0) fs.fchownSync(fd, existing.uid, existing.gid);
        fs.fchmodSync(fd, existing.mode & 0o777);
      }
      this.closeFile();
    });
    for (let waitsLeft = RENAME_WAITS; !this.isSettled; waitsLeft--) {
      try {
        this.options.beforeRename?.();
        fs.renameSync(this.temporaryPath, this.path);
        this.isSettled = true;
      } catch (error) {
        if (waitsLeft === 0 || !IN_USE.has(systemCode(error))) throw this.failure(error);
        await sleep(100);
      }
    }
  }

  async abort(): Promise<void> {
    if (this.isSettled) return;
    this.isSettled = true;
    await this.writing;
    this.closeFile();
    fs.rmSync(this.temporaryPath, { force: true });
  }

  /** What is under the name now; throws if that may not be replaced. */
  private existing(): { mode: number; uid: number; gid: number } | undefined {
    const stats = fs.statSync(this.name, { throwIfNoEntry: false });
    const namesFolder = ['/', path.sep].some((separator) => this.name.endsWith(separator));
    if (namesFolder || stats?.isFile() === false) {
      throw new TarsierError(
        'invalid-argument',
        `${quoted(this.name)} is not a file; choose another name.`,
      );
    }
    if (fs.lstatSync(this.name, { throwIfNoEntry: false }) === undefined) return undefined;
    if (this.options.replace !== true)
      throw new TarsierError('exists', `${quoted(this.name)} already exists.`);
    return stats;
  }

  private async attempt(action: (fd: number) => void): Promise<void> {
    try {
      const fault = await this.writing;
      if (fault) throw fault;
      if (this.fd === undefined) throw new Error('the file is closed');
      action(this.fd);
    } catch (error) {
      throw this.failure(error);
    }
  }

  private closeFile(): void {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) fs.closeSync(fd);
  }

  private failure(error: unknown): TarsierError {
    if (systemCode(error) !== 'ENOENT') return diskError(error, `write ${quoted(this.name)}`);
    return new TarsierError(
      'not-found',
      `Cannot write ${quoted(this.name)}: its folder does not exist.`,
      { cause: error },
    );
  }
}

/** Whether two paths lead to one file. Not so where either leads to none. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((file) =>
    fs.existsSync(file) ? fs.statSync(file, { bigint: true }) : undefined,
  );
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

export function temporaryPathIn(folder: string): string {
  return path.join(folder, `.tarsier-${randomBytes(6).toString('hex')}.tmp`);
}
