import type { Stats } from 'node:fs';
import path from 'node:path';
import type { PendingRollback, RolledBack } from '../../../../shared/extraction.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, type ByteString, fromText, NO_NAME, toText } from '../../base/byte-string.js';
import { diskError, TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { joined } from '../../model/path.js';
import { removeIfEmpty, removeMadeFolders } from './destination.js';
import { RECORD_VERSION, recordPath, recordsFolder } from './record.js';
import { isAsWritten, isRunning, readRecord, type Recorded } from './record-reader.js';
import { unwrapKept } from './unwrap.js';

/** The extractions that ended early and were neither rolled back nor kept, oldest first. */
export function pendingRollbacks(): PendingRollback[] {
  const names = fs.existsSync(recordsFolder()) ? fs.readdirSync(recordsFolder()) : [];
  return names
    .flatMap((name) => readRecord(path.join(recordsFolder(), name)) ?? [])
    .filter(
      (record) =>
        record.head.version === RECORD_VERSION && !isRunning(record) && describesFolder(record),
    )
    .map(({ head: { folder, archive, startedAt } }) => ({ folder, archive, startedAt }))
    .sort((a, b) => a.startedAt - b.startedAt);
}

/** Removes what an unfinished extraction made in `folder`, and nothing else. */
export function rollBack(folder: string, options: JobOptions = {}): Promise<RolledBack> {
  return settle(folder, 'roll back', async (record) => {
    const sweep = new Sweep(record, 'everything', options);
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
    await new Sweep(record, 'half-written', {}).run();
    if (record.symlinks.size === 0) unwrapKept(record.head.folder, record.head.root);
  });
}

async function settle<Result>(
  folder: string,
  verb: string,
  action: (record: Recorded) => Promise<Result>,
): Promise<Result> {
  try {
    const file = recordPath(fs.realpathSync(folder));
    const record = readRecord(file);
    if (record === undefined || !describesFolder(record)) {
      const message = `There is no record of an unfinished extraction into ${quoted(folder)}, so nothing was touched.`;
      throw new TarsierError('not-found', message);
    }
    if (record.head.version !== RECORD_VERSION) {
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
    fs.rmSync(file, { force: true });
    return result;
  } catch (error) {
    throw diskError(error, `${verb} ${quoted(folder)}`);
  }
}

/** False where the folder has gone, or has been deleted and made again. */
function describesFolder({ head }: Recorded): boolean {
  if (!fs.existsSync(head.folder)) return false;
  const stats = fs.lstatSync(head.folder);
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

  private readonly base: ByteString;
  private readonly pace: Pace;

  constructor(
    private readonly record: Recorded,
    private readonly scope: 'everything' | 'half-written',
    options: JobOptions,
  ) {
    this.base = fromText(record.head.folder);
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
      if (this.pace.due()) await this.pace.pause();
      const item = joined(folder, byteString(name));
      const stats = fs.lstatSync(this.onDisk(item));
      if (stats.isDirectory() && this.record.folders.has(item)) {
        await this.visitOwnFolder(item, stats.mode & 0o7777);
      } else if (this.shouldRemove(item, stats)) {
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
    const mayGo = this.scope === 'everything' && folder !== '';
    if (mayGo && removeIfEmpty(this.onDisk(folder))) this.removed++;
    else if (isLocked) fs.chmodSync(this.onDisk(folder), mode);
  }

  private shouldRemove(item: ByteString, stats: Stats): boolean {
    if (stats.isSymbolicLink()) {
      const target = fs.readlinkSync(this.onDisk(item), 'latin1').replaceAll(path.sep, '/');
      return this.scope === 'everything' && this.record.symlinks.has(`${item}\0${target}`);
    }
    const plans = (stats.isFile() ? this.record.files.get(item) : undefined) ?? [];
    const wasInFlight = plans.some((plan) => !plan.isSettled);
    if (this.scope === 'everything')
      return wasInFlight || plans.some((plan) => isAsWritten(plan, stats));
    return wasInFlight && plans.every((plan) => plan.size !== stats.size);
  }

  private onDisk(item: ByteString): string | Buffer {
    return toDiskPath(joined(this.base, item));
  }
}
