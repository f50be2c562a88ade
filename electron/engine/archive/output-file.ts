import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quoted } from '../../../shared/visible-text.js';
import type { ByteSink } from '../byte-stream.js';
import { fs, writeFully } from '../disk.js';
import { diskError, systemCode, TarsierError } from '../error.js';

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
      this.temporaryPath = path.join(
        path.dirname(this.path),
        `.tarsier-${randomBytes(6).toString('hex')}.tmp`,
      );
      this.fd = fs.openSync(this.temporaryPath, 'wx', existing === undefined ? 0o666 : 0o600);
      temporaryFiles.emit('made', this.temporaryPath);
    } catch (error) {
      throw this.failure(error);
    }
  }

  write(chunk: Uint8Array): Promise<void> {
    return this.attempt((fd) => {
      writeFully(fd, chunk);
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

  abort(): Promise<void> {
    if (!this.isSettled) {
      this.isSettled = true;
      this.closeFile();
      fs.rmSync(this.temporaryPath, { force: true });
    }
    return Promise.resolve();
  }

  /** What is under the name now; throws if that may not be replaced. */
  private existing(): { mode: number; uid: number; gid: number } | undefined {
    if (fs.lstatSync(this.name, { throwIfNoEntry: false }) === undefined) return undefined;
    const stats = fs.statSync(this.name, { throwIfNoEntry: false });
    if (stats !== undefined && !stats.isFile()) {
      throw new TarsierError(
        'invalid-argument',
        `${quoted(this.name)} is not a file; choose another name.`,
      );
    }
    if (this.options.replace !== true)
      throw new TarsierError('exists', `${quoted(this.name)} already exists.`);
    return stats;
  }

  private attempt(action: (fd: number) => void): Promise<void> {
    try {
      if (this.fd === undefined) throw new Error('the file is closed');
      action(this.fd);
      return Promise.resolve();
    } catch (error) {
      return Promise.reject(this.failure(error));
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
