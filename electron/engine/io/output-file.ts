import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { Stats } from 'node:fs';
import path from 'node:path';
import { countOf } from '../../../shared/format.js';
import type { Notice } from '../../../shared/notice.js';
import { quoted } from '../../../shared/visible-text.js';
import type { ByteSink } from '../base/byte-stream.js';
import { byteString, fromText, isValidUtf8, quotedName, toText } from '../base/byte-string.js';
import { diskError, systemCode, TarsierError } from '../base/error.js';
import type { JobOptions } from '../base/job.js';
import { fs, realPath } from './disk.js';
import { isSameFile } from './file-identity.js';
import { hasAcl, inheritAccess, isPrivate, permissionsForCopy } from './inherited-access.js';
import { whenNotInUse } from './platform.js';

/** The disk is set to work after this much, so that little is left to wait for at the end. */
const SYNC_BYTES = 32 * 1024 * 1024;

/** Tells of each temporary file, so that whoever may end this thread can clear up after it. */
export const temporaryFiles = new EventEmitter<{ made: [path: string] }>();

export interface OutputOptions extends Pick<JobOptions, 'onNotice'> {
  readonly replace?: boolean | undefined;
  /** The new file is made from these. Whoever cannot read one of them cannot read it either. */
  readonly originals?: readonly string[] | undefined;
  /** This is the last chance to refuse, by throwing. */
  readonly beforeRename?: () => void;
}

/**
 * Writes a file that appears whole or not at all: it is written under a temporary name, synced, and
 * then renamed. A file that it replaces hands on its access and attributes. A symlink is written
 * through.
 */
export class OutputFile implements ByteSink {
  readonly path: string;
  readonly temporaryPath: string;
  /** These are the file that is being written, and the one that it replaces. */
  readonly ownFiles: readonly Stats[];

  private fd: number | undefined;
  private isSettled = false;
  private copy = Buffer.alloc(0);
  /** Stands for the last write, and gives its fault if it had one. */
  private writing: Promise<Error | null> | undefined;
  /** This is a sync that is running in the background, or that has failed. */
  private syncing: Promise<Error | null> | undefined;
  private unsyncedBytes = 0;

  /** The new file takes the access of this one, if it is not to have that of any new file. */
  private readonly model: string | undefined;
  private readonly hasPrivateOriginal: boolean;

  constructor(
    private readonly name: string,
    private readonly options: OutputOptions = {},
  ) {
    try {
      const { originals = [] } = options;
      const existing = this.existing();
      const isReplacing = existing !== undefined;
      this.path = isReplacing
        ? realPathAsText(name)
        : path.join(realPathAsText(path.dirname(name)), path.basename(name));
      const privateOriginal = originals.find((original) => isPrivate(fs.statSync(original)));
      this.hasPrivateOriginal = privateOriginal !== undefined;
      this.model = isReplacing
        ? this.path
        : (privateOriginal ?? originals.find((original) => hasAcl(original) === true));
      this.temporaryPath = temporaryPathIn(path.dirname(this.path));
      this.fd = this.openTemporary();
      temporaryFiles.emit('made', this.temporaryPath);
      this.ownFiles = [fs.fstatSync(this.fd), ...(isReplacing ? [existing] : [])];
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
      this.unsyncedBytes += bytes.length;
      if (this.unsyncedBytes >= SYNC_BYTES) this.syncing ??= this.sync(fd);
    });
  }

  /** Completes the temporary file, and gives notices of what it could not take over. */
  async seal(): Promise<Notice[]> {
    let notices: Notice[] = [];
    // The system tells of a failed sync only once, so the last one would not repeat it.
    const fault = await this.syncing;
    if (fault) throw this.failure(fault);
    await this.attempt((fd) => {
      notices = this.takeAccess(fd);
      fs.fsyncSync(fd);
      this.closeFile();
    });
    this.copy = Buffer.alloc(0);
    return notices;
  }

  async end(): Promise<void> {
    const notices = await this.seal();
    await whenNotInUse(() => {
      if (this.isSettled) return;
      this.options.beforeRename?.();
      fs.renameSync(this.temporaryPath, this.path);
      this.isSettled = true;
    }).catch((error: unknown) => {
      throw this.failure(error);
    });
    for (const notice of notices) this.options.onNotice?.(notice);
  }

  async abort(): Promise<void> {
    if (this.isSettled) return;
    this.isSettled = true;
    await Promise.all([this.writing, this.syncing]);
    this.closeFile();
    fs.rmSync(this.temporaryPath, { force: true });
  }

  private sync(fd: number): Promise<Error | null> {
    this.unsyncedBytes = 0;
    return new Promise((resolve) => {
      fs.fdatasync(fd, (fault) => {
        if (fault === null) this.syncing = undefined;
        resolve(fault);
      });
    });
  }

  private openTemporary(): number {
    try {
      return fs.openSync(this.temporaryPath, 'wx', this.model === undefined ? 0o666 : 0o600);
    } catch (error) {
      if (systemCode(error) !== 'EACCES' && systemCode(error) !== 'EPERM') throw error;
      const folder = quoted(path.dirname(this.path));
      const message = `Cannot write ${quoted(this.name)}: permission denied for new files in the folder ${folder}.`;
      throw new TarsierError('io', message, { cause: error });
    }
  }

  /** Gives notices of what the file that is being replaced had, and this one will not. */
  private takeAccess(fd: number): Notice[] {
    const { model } = this;
    const file = { path: this.temporaryPath, fd };
    const existing = this.existing();
    if (existing === undefined) {
      if (model !== undefined && model !== this.path)
        inheritAccess(file, model, 0o666 & this.allowedWith(model));
      return this.exposure(fd);
    }
    const lost = inheritAccess(file, this.path, this.allowedWith(this.path));
    const notices = this.exposure(fd);
    if (lost.length > 0 && notices.length === 0) {
      const message = `Its ${lost.join(', ')} could not be kept; nobody has been given more access.`;
      notices.push({ kind: 'lost', path: this.name, message });
    }
    if (existing.nlink > 1) {
      const names = countOf(
        existing.nlink - 1,
        'other name (a hard link)',
        'other names (hard links)',
      );
      notices.push({
        kind: 'note',
        path: this.name,
        message: `It had ${names}, where the old content stays.`,
      });
    }
    return notices;
  }

  /** Gives the permissions that the other originals allow a file with the access of `model`. */
  private allowedWith(model: string): number {
    const { gid } = fs.statSync(model);
    return (this.options.originals ?? [])
      .filter((original) => !isSameFile(original, model))
      .reduce((allowed, original) => allowed & permissionsForCopy(original, gid), 0o777);
  }

  /** Says so if a private file's copy is not private, as it cannot be on FAT and exFAT. */
  private exposure(fd: number): Notice[] {
    if (!this.hasPrivateOriginal || isPrivate(fs.fstatSync(fd))) return [];
    const message = 'The original is private, but this disk lets everyone read the copy.';
    return [{ kind: 'note', path: this.name, message }];
  }

  /** Gives what is under the name now, and throws if that may not be replaced. */
  private existing(): Stats | undefined {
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
    // This is how exfat-fuse and Windows refuse a name.
    const cause = fs.existsSync(path.dirname(this.name))
      ? 'this disk does not allow the name'
      : 'its folder does not exist';
    return new TarsierError('not-found', `Cannot write ${quoted(this.name)}: ${cause}.`, {
      cause: error,
    });
  }
}

/** Resolves a path as the system does. One that is not text stays relative to the working folder. */
function realPathAsText(given: string): string {
  const real = realPath(fromText(given));
  if (isValidUtf8(real)) return toText(real);
  const here = realPath(byteString('.'));
  const relative = byteString(path.relative(here, real) || '.');
  if (isValidUtf8(relative)) return toText(relative);
  throw new TarsierError(
    'invalid-argument',
    `${quoted(given)} leads to ${quotedName(real)}, whose name is not UTF-8; work from inside that folder.`,
  );
}

export function temporaryPathIn(folder: string): string {
  return path.join(folder, `.tarsier-${randomBytes(6).toString('hex')}.tmp`);
}
