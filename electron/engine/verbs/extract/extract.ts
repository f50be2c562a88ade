import path from 'node:path';
import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Excerpt } from '../../../../shared/excerpt.js';
import type { Notice } from '../../../../shared/notice.js';
import type { Progress } from '../../../../shared/progress.js';
import { causeOf, diskError, type TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { fs } from '../../io/disk.js';
import type { EntrySource } from '../../model/header.js';
import { ArchiveReader } from '../../read/archive-reader.js';
import { filesOf } from '../../read/archive-source.js';
import { readExcerpt } from '../../read/excerpt.js';
import { readSelection, type SelectOptions } from '../../read/selected-paths.js';
import { withStored } from '../../read/spool.js';
import {
  type Destination,
  type PreparedFolder,
  prepareFolder,
  removeMadeFolders,
} from './destination.js';
import { OutputTree } from './output-tree.js';
import { RollbackRecord } from './record.js';
import { Unpacker, type UnpackerOptions } from './unpacker.js';
import { unwrap } from './unwrap.js';

export interface ExtractEntriesOptions extends UnpackerOptions, JobOptions {
  /** Keep a record while writing, so that `rollBack` can undo a failure, a cancel or a kill. */
  readonly undoable?: boolean | undefined;
  /** The archive's path, for the offer to roll back after a kill. */
  readonly archivePath?: string | undefined;
  /** Hears which folder is being written to, before anything is. */
  readonly onStart?: ((folder: string) => void) | undefined;
  /** The size of all content, for progress. */
  readonly totalBytes?: number | undefined;
}

export interface ExtractOptions extends Omit<ExtractEntriesOptions, 'salvage'>, SelectOptions {
  /** What the window has selected. It takes the place of `paths`. */
  readonly excerpt?: Excerpt | undefined;
}

export interface Extraction {
  /** The files are here. For an `asFile` destination it is the file itself. */
  readonly folder: string;
  readonly entries: number;
  readonly bytes: number;
  /** Why it stopped early. A failure that leaves nothing on disk is thrown instead. */
  readonly error: TarsierError | undefined;
  /** Whether `rollBack(folder)` can undo it. */
  readonly canRollBack: boolean;
}

export async function extractArchive(
  source: ArchiveSource,
  destination: Destination,
  options: ExtractOptions = {},
): Promise<Extraction> {
  const { excerpt, paths, exclude, stripComponents } = options;
  const [file] = filesOf(source);
  const archivePath = file === undefined ? '' : path.resolve(file.path);
  const writing = { archivePath, ...options, salvage: source.salvage };
  if (excerpt !== undefined) {
    const totalBytes = excerpt.contentBytes;
    return extractEntries(readExcerpt(excerpt, options), destination, { ...writing, totalBytes });
  }
  // The reader reports progress, in bytes of the archive.
  const quietly = { ...writing, onProgress: undefined };
  if (paths === undefined && exclude === undefined && !stripComponents) {
    return extractEntries(
      await ArchiveReader.open(source, { ...options, content: 'all' }),
      destination,
      quietly,
    );
  }
  return withStored(source, options, async (stored) => {
    const selected = await readSelection(stored, options);
    return extractEntries(selected, destination, quietly, () => selected.assertAllFound());
  });
}

/** Extracts, and closes, any source of entries. `verify` may still call the whole a failure. */
export async function extractEntries(
  source: EntrySource,
  destination: Destination,
  options: ExtractEntriesOptions = {},
  verify?: () => void,
): Promise<Extraction> {
  try {
    const notify = options.onNotice ?? ((): void => undefined);
    const prepared = prepareFolder(destination);
    const { folder } = prepared;
    const record =
      options.undoable === true
        ? beginRecord(prepared, options.archivePath ?? '', notify)
        : undefined;
    options.onStart?.(folder);

    const progress = (): Progress => ({
      done: unpacker.bytes,
      total: options.totalBytes,
      bytes: unpacker.bytes,
      entries: unpacker.entries,
    });
    const pace = new Pace(options, progress);
    const unpacker: Unpacker = new Unpacker(new OutputTree(folder, record, notify), pace, options);
    const error = await run(source, unpacker, pace, async () => {
      await unpacker.finish(prepared.firstMade !== undefined);
      verify?.();
    });

    const written = { entries: unpacker.entries, bytes: unpacker.bytes };
    if (error !== undefined && fs.readdirSync(folder).length > 0) {
      record?.stop();
      return { folder, ...written, error, canRollBack: record !== undefined };
    }
    record?.discard();
    if (error !== undefined) {
      removeMadeFolders(prepared);
      throw error;
    }
    const landed = unwrap(
      destination,
      folder,
      (...root) => unpacker.links.anyLeaves(...root),
      notify,
    );
    return { folder: landed, ...written, error, canRollBack: false };
  } finally {
    await source.close();
  }
}

/** Gives the first error, once nothing is being written any more. */
async function run(
  source: EntrySource,
  unpacker: Unpacker,
  pace: Pace,
  finish: () => Promise<void>,
): Promise<TarsierError | undefined> {
  const errors: TarsierError[] = [];
  const fail = (error: unknown): void => void errors.push(diskError(error, 'go on extracting'));
  try {
    for (let header; (header = await source.next()) !== undefined;) {
      if (pace.due()) await pace.pause();
      await unpacker.add(header, source);
    }
    await finish();
  } catch (error) {
    fail(error);
    await unpacker.flush().catch(fail);
  }
  await unpacker.close().catch(fail);
  return errors[0];
}

/** A home folder that cannot be written to should not keep anyone from extracting. */
function beginRecord(
  prepared: PreparedFolder,
  archive: string,
  notify: (notice: Notice) => void,
): RollbackRecord | undefined {
  try {
    return RollbackRecord.begin(prepared, archive);
  } catch (error) {
    notify({
      kind: 'note',
      path: '',
      message: `This extraction cannot be rolled back, since its record cannot be kept: ${causeOf(error)}.`,
    });
    return undefined;
  }
}
