import type { PendingRollback, RolledBack } from '../../../../shared/extraction.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, type ByteString, NO_NAME, toText } from '../../base/byte-string.js';
import { diskError, TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { type DiskPath, diskPathIn, fs, toDiskPath } from '../../io/disk.js';
import { joined } from '../../model/path.js';
import { removeIfEmpty, removeMadeFolders } from './destination.js';
import { type Leftover, Leftovers } from './leftovers.js';
import { RECORD_VERSION } from './record.js';
import { allRecords, folderCalled, isRunning, type Recorded, recordOf } from './record-reader.js';
import { unwrapKept } from './unwrap.js';

/** Lists the extractions that ended early and were neither rolled back nor kept, oldest first. */
export function pendingRollbacks(): PendingRollback[] {
  const pending: PendingRollback[] = [];
  for (const record of allRecords()) {
    const { version, folder, archive, startedAt } = record.head;
    if (version <= RECORD_VERSION && !isRunning(record) && describesFolder(record))
      pending.push({ folder: toText(folder), archive, startedAt });
  }
  return pending.sort((a, b) => a.startedAt - b.startedAt);
}

/** Removes what an unfinished extraction made in `folder`, and nothing else. */
export function rollBack(folder: string, options: JobOptions = {}): Promise<RolledBack> {
  return settle(folder, 'roll back', async (record) => {
    const sweep = new Sweep(record, ['whole', 'half-written'], options);
    await sweep.run();
    const { head } = record;
    const removed =
      sweep.removed +
      removeMadeFolders({ folder: head.folder, firstMade: head.firstMade ?? undefined });
    return { removed, kept: sweep.kept };
  });
}

/** Forgets an unfinished extraction. Its files stay, but for any that a kill left half-written. */
export function keepFiles(folder: string): Promise<void> {
  return settle(folder, 'tidy', async (record) => {
    await new Sweep(record, ['half-written'], {}).run();
    if (record.symlinks.size === 0) await unwrapKept(record.head.folder, record.head.root);
  });
}

async function settle<Result>(
  folder: string,
  verb: string,
  action: (record: Recorded) => Promise<Result>,
): Promise<Result> {
  try {
    const record = recordOf(folderCalled(folder));
    if (record === undefined || !describesFolder(record)) {
      const message = `There is no record of an unfinished extraction into ${quoted(folder)}, so nothing was touched.`;
      throw new TarsierError('not-found', message);
    }
    if (record.head.version > RECORD_VERSION) {
      throw new TarsierError(
        'unsupported',
        `The extraction into ${quoted(folder)} was made by a newer Tarsier; use that one.`,
      );
    }
    // Within one process, the caller knows that the thread which was extracting has gone.
    if (record.head.pid !== process.pid && isRunning(record)) {
      throw new TarsierError(
        'changed',
        `The extraction into ${quoted(folder)} is still running; stop it first.`,
      );
    }
    const result = await action(record);
    fs.rmSync(record.file, { force: true });
    return result;
  } catch (error) {
    throw diskError(error, `${verb} ${quoted(folder)}`);
  }
}

/**
 * Says whether a record still describes its folder, which may have gone, or been deleted and made
 * again.
 */
function describesFolder({ head }: Recorded): boolean {
  if (!fs.existsSync(toDiskPath(head.folder))) return false;
  const stats = fs.lstatSync(toDiskPath(head.folder));
  // Where a system keeps no birth time, it gives 0 or the time of the last change.
  const knowsBirth =
    head.folderBornAt > 0 && stats.birthtimeMs > 0 && stats.birthtimeMs !== stats.ctimeMs;
  return stats.isDirectory() && (!knowsBirth || stats.birthtimeMs === head.folderBornAt);
}

/**
 * Walks what is in the folder now, and looks each thing up in the record. Going this way round, it
 * never passes through a link, and sees what was added.
 */
class Sweep {
  removed = 0;
  readonly kept: string[] = [];

  private readonly leftovers: Leftovers;
  private readonly pace: Pace;

  constructor(
    private readonly record: Recorded,
    private readonly removes: readonly Leftover[],
    options: JobOptions,
  ) {
    this.leftovers = new Leftovers(record);
    const total = record.files.size + record.folders.size + record.symlinks.size;
    this.pace = new Pace(options, () => ({
      done: this.removed,
      total,
      bytes: 0,
      entries: this.removed,
    }));
  }

  run(): Promise<void> {
    return this.visitOwnFolder(NO_NAME, fs.lstatSync(this.onDisk(NO_NAME)).mode & 0o7777);
  }

  private async visit(folder: ByteString): Promise<void> {
    for (const name of fs.readdirSync(this.onDisk(folder), 'latin1')) {
      // Waiting each time keeps the stack short in a deep tree.
      await (this.pace.due() ? this.pace.pause() : undefined);
      const item = joined(folder, byteString(name));
      // On a FAT disk, macOS removes a file's `._` companion along with it.
      const stats = fs.lstatSync(this.onDisk(item), { throwIfNoEntry: false });
      if (stats === undefined) continue;
      if (stats.isDirectory() && this.leftovers.isOwnFolder(item)) {
        await this.visitOwnFolder(item, stats.mode & 0o7777);
      } else if (this.removes.includes(this.leftovers.judge(item, stats))) {
        fs.unlinkSync(this.onDisk(item));
        this.removed++;
      } else {
        this.kept.push(toText(item));
      }
    }
  }

  private async visitOwnFolder(folder: ByteString, mode: number): Promise<void> {
    const isOurs = folder !== '' || this.record.head.firstMade !== null;
    const isLocked = isOurs && (mode & 0o700) !== 0o700;
    if (isLocked) fs.chmodSync(this.onDisk(folder), mode | 0o700);
    await this.visit(folder);
    // The destination itself goes later, with the folders that were made above it.
    const mayGo = this.removes.includes('whole') && folder !== '';
    if (mayGo && removeIfEmpty(this.onDisk(folder))) this.removed++;
    else if (isLocked) fs.chmodSync(this.onDisk(folder), mode);
  }

  private onDisk(item: ByteString): DiskPath {
    return diskPathIn(this.record.head.folder, item);
  }
}
