import path from 'node:path';
import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Excerpt } from '../../../../shared/excerpt.js';
import type { Notice } from '../../../../shared/notice.js';
import type { Progress } from '../../../../shared/progress.js';
import { type ByteString, toText } from '../../base/byte-string.js';
import { causeOf, diskError, TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { downloadMarkOf } from '../../io/download-mark.js';
import type { EntrySource } from '../../model/header.js';
import { ArchiveReader, withArchive } from '../../read/archive-reader.js';
import { filesOf, originalsOf } from '../../read/archive-source.js';
import { readExcerpt } from '../../read/excerpt.js';
import { castsDoubt, DOUBT } from '../../read/reading-notices.js';
import { readSelection, type SelectOptions } from '../../read/selected-paths.js';
import { withStored } from '../../read/spool.js';
import {
  type Destination,
  type PreparedFolder,
  prepareFolder,
  removeMadeFolders,
} from './destination.js';
import { OutputTree } from './output-tree.js';
import { assertCanPreserve } from './preserver.js';
import { RollbackRecord } from './record.js';
import { countInside } from './unfinished.js';
import { Unpacker, type UnpackerOptions } from './unpacker.js';
import { Unrestored } from './unrestored.js';
import { unwrap } from './unwrap.js';

export interface ExtractEntriesOptions extends UnpackerOptions, JobOptions {
  /** Keeps a record while writing, so that `rollBack` can undo a failure, a cancel or a kill. */
  readonly undoable?: boolean | undefined;
  /** The offer to roll back after a kill names the archive by this path. */
  readonly archivePath?: string | undefined;
  /** Hears which folder is being written to, before anything is. */
  readonly onStart?: ((folder: string) => void) | undefined;
}

export interface ExtractOptions extends Omit<ExtractEntriesOptions, 'salvage'>, SelectOptions {
  /** Holds what the window has selected. It takes the place of `paths`. */
  readonly excerpt?: Excerpt | undefined;
}

export interface Extraction {
  /** The files are here. For an `asFile` destination it is the file itself. */
  readonly folder: string;
  /** After an error, this counts the files, folders and links that are on disk. */
  readonly entries: number;
  readonly bytes: number;
  /**
   * Says why the extraction stopped early. A failure that leaves nothing on disk is thrown instead.
   */
  readonly error: TarsierError | undefined;
  /** Says whether `rollBack(folder)` can undo the extraction. */
  readonly canRollBack: boolean;
}

/** Holds what only the caller knows about a source of entries. */
interface SourceFacts {
  /** It is called after the last entry, and may still call the whole a failure. */
  readonly verify?: () => void;
  readonly isCompressed?: () => boolean | Promise<boolean>;
}

type Notify = (notice: Notice) => void;

export async function extractArchive(
  source: ArchiveSource,
  destination: Destination,
  options: ExtractOptions = {},
): Promise<Extraction> {
  const { excerpt, paths, exclude, stripComponents } = options;
  const [file] = filesOf(source);
  const archivePath = file === undefined ? '' : path.resolve(file.path);
  const downloadMark = markOf(source, options.onNotice);
  // Whatever reads the archive reports the progress.
  const quietly = {
    archivePath,
    downloadMark,
    ...options,
    salvage: source.salvage,
    onProgress: undefined,
  };
  if (excerpt !== undefined) {
    return extractEntries(readExcerpt(excerpt, options), destination, quietly, {
      isCompressed: () => isCompressed(source),
    });
  }
  if (paths === undefined && exclude === undefined && !stripComponents) {
    const reader = await ArchiveReader.open(source, { ...options, content: 'all' });
    return extractEntries(reader, destination, quietly, { isCompressed: () => hasLayers(reader) });
  }
  return withStored(source, options, async (stored) => {
    const selected = await readSelection(stored, options);
    return extractEntries(selected, destination, quietly, {
      verify: () => selected.assertAllFound(),
      isCompressed: () => isCompressed(stored),
    });
  });
}

/** Extracts, and closes, any source of entries. */
export async function extractEntries(
  source: EntrySource,
  destination: Destination,
  options: ExtractEntriesOptions = {},
  facts: SourceFacts = {},
): Promise<Extraction> {
  try {
    const notify = options.onNotice ?? ((): void => undefined);
    if (options.preserve === true) assertCanPreserve();
    const prepared = prepareFolder(destination);
    const { folder } = prepared;
    const record =
      options.undoable === true
        ? beginRecord(prepared, options.archivePath ?? '', notify)
        : undefined;
    options.onStart?.(toText(folder));

    const progress = (): Progress => ({
      done: unpacker.bytes,
      total: undefined,
      bytes: unpacker.bytes,
      entries: unpacker.entries,
    });
    const pace = new Pace(options, progress);
    const unrestored = new Unrestored(options.preserve === true);
    const output = new OutputTree(folder, record, notify, unrestored);
    const unpacker: Unpacker = new Unpacker(output, pace, options);
    let landed = folder;
    const error = await run(source, unpacker, pace, async () => {
      await unpacker.finish(prepared.firstMade !== undefined);
      facts.verify?.();
      const { symlinks } = unpacker.links;
      landed = await unwrap(destination, folder, (...root) => symlinks.anyLeaves(...root), notify);
    });
    unrestored.notices().forEach(notify);

    const { entries, bytes } = unpacker;
    if (error === undefined) {
      record?.discard();
      return { folder: toText(landed), entries, bytes, error, canRollBack: false };
    }
    const written = countInside(folder);
    if (written === 0) {
      record?.discard();
      removeMadeFolders(prepared);
      throw error;
    }
    record?.stop();
    if (castsDoubt(error) && (await facts.isCompressed?.())) notify(DOUBT);
    const canRollBack = record !== undefined;
    return { folder: toText(folder), entries: written, bytes, error, canRollBack };
  } finally {
    await source.close();
  }
}

function hasLayers(reader: ArchiveReader): boolean {
  return reader.layout.map.layers.length > 0;
}

/** Says whether an archive is compressed. One that can no longer be opened may have been. */
function isCompressed(source: ArchiveSource): Promise<boolean> {
  return withArchive(source, {}, async (reader) => hasLayers(reader)).catch((error: unknown) => {
    if (error instanceof TarsierError) return true;
    throw error;
  });
}

/** An archive inside another has the mark of the file that the user opened. */
function markOf(source: ArchiveSource, notify: Notify | undefined): ByteString | undefined {
  try {
    return originalsOf(source)
      .map((file) => downloadMarkOf(file))
      .find((mark) => mark !== undefined);
  } catch (error) {
    const message = `If the archive is marked as downloaded, its files are not, since the mark cannot be read: ${causeOf(error)}.`;
    notify?.({ kind: 'note', path: '', message });
    return undefined;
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
  notify: Notify,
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
