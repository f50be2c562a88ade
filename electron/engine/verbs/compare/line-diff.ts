import path from 'node:path';
import { structuredPatch } from 'diff';
import type { LineDiff, Version } from '../../../../shared/difference.js';
import { mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { byteString, type ByteString, fromText, quotedName } from '../../base/byte-string.js';
import { diskError, TarsierError } from '../../base/error.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { detectEncoding } from '../../base/text/detect.js';
import { decodeAll } from '../../base/text/encoding.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { Stash, type Stashed } from '../../io/stash.js';
import type { DataReader, StoredHeader } from '../../model/header.js';
import { hasParentComponent } from '../../model/path.js';
import { withArchive } from '../../read/archive-reader.js';
import { ArchiveFile } from '../../read/indexed/archive-file.js';
import { IndexedArchive } from '../../read/indexed/indexed-archive.js';
import { scan } from '../../read/indexed/scan.js';
import type { Side } from './compare.js';
import { isFolder, openInFolder } from './snapshot.js';

type FileVersion = Pick<Version, 'size' | 'content'>;

/** The two versions of a file. One that is missing counts as empty. */
export interface FilePair {
  readonly before?: FileVersion | undefined;
  readonly after?: FileVersion | undefined;
}

const CONTEXT_LINES = 3;
/** The search for the shortest diff takes the square of this in steps. */
const MOST_CHANGED_LINES = 10_000;
const NOTHING = Buffer.alloc(0);

/** The changed lines of each pair, in their order. Each side is read once, however many there are. */
export async function* lineDiffs<Pair extends FilePair>(
  before: Side,
  after: Side,
  pairs: readonly Pair[],
  options: JobOptions,
): AsyncGenerator<[Pair, LineDiff]> {
  const fits = ({ before, after }: Pair): boolean =>
    Math.max(before?.size ?? 0, after?.size ?? 0) <= LIMITS.lineDiffBytes;
  const small = pairs.filter(fits);
  const stash = new Stash();
  try {
    const oldFiles = await gather(
      before,
      small.map((pair) => pair.before),
      stash,
      asPass(options, 0, 0.5),
    );
    const newFiles = await gather(
      after,
      small.map((pair) => pair.after),
      stash,
      asPass(options, 0.5, 1),
    );
    const pace = new Pace({ signal: options.signal }, () => ({
      done: 0,
      total: undefined,
      bytes: 0,
      entries: 0,
    }));
    for (const pair of pairs) {
      if (pace.due()) await pace.pause();
      yield [
        pair,
        fits(pair)
          ? await diffOf(await oldFiles(pair.before), await newFiles(pair.after))
          : none(`Lines are compared only in files of up to ${mebibytes(LIMITS.lineDiffBytes)}.`),
      ];
    }
  } finally {
    stash.close();
  }
}

function none(reason: string): LineDiff {
  return { type: 'none', reason };
}

async function diffOf(before: Buffer, after: Buffer): Promise<LineDiff> {
  const [oldText, newText] = [await textOf(before), await textOf(after)];
  if (oldText === undefined || newText === undefined) return none('The content is not text.');
  if (oldText === newText) {
    return none(
      oldText === '' ? 'The file is empty.' : 'The text is the same, in another encoding.',
    );
  }
  const isOneSided = oldText === '' || newText === '';
  const patch = structuredPatch('', '', oldText, newText, undefined, undefined, {
    context: CONTEXT_LINES,
    maxEditLength: isOneSided ? Infinity : MOST_CHANGED_LINES,
  });
  return patch === undefined
    ? none('Too many lines differ to show them.')
    : { type: 'lines', hunks: patch.hunks };
}

/** Line ends stay as they are, since a change of them is a change. */
async function textOf(bytes: Buffer): Promise<string | undefined> {
  const encoding = await detectEncoding(bytes);
  return encoding && decodeAll(encoding, bytes).replace(/^\ufeff/, '');
}

type Files = (version: FileVersion | undefined) => Promise<Buffer>;

/** Gives a way to get at each of these files of one side. */
async function gather(
  side: Side,
  versions: readonly (FileVersion | undefined)[],
  stash: Stash,
  options: JobOptions,
): Promise<Files> {
  const { input, explain } = side;
  if (isFolder(input)) {
    return async (version) =>
      version?.content
        ? readInFolder(input, byteString(version.content.path), version.size)
        : NOTHING;
  }

  const wanted = new Set(versions.flatMap((version) => version?.content?.entry ?? []));
  const kept = new Map<number, Stashed>();
  const keep: Take = async (header, content) => {
    if (header.size <= LIMITS.lineDiffBytes) kept.set(header.index, await stash.keep(content));
  };
  if (wanted.size > 0) await readEntries(side, wanted, keep, options).catch(explain);
  return async (version) => {
    if (version?.content === undefined) return NOTHING;
    const place = kept.get(version.content.entry);
    if (place !== undefined && place.end - place.start === version.size)
      return readAll(stash.read(place));
    throw new TarsierError(
      'changed',
      'An archive has changed since it was compared; compare again.',
    );
  };
}

type Take = (header: StoredHeader, content: DataReader) => Promise<void>;

async function readEntries(
  { input, encoding, cache }: Side,
  entries: ReadonlySet<number>,
  take: Take,
  { signal, onProgress }: JobOptions,
): Promise<void> {
  const job = { signal, onProgress };
  const archive =
    cache && typeof input === 'string'
      ? new IndexedArchive(ArchiveFile.at(input), encoding)
      : undefined;
  const slot = archive && cache?.slotFor(archive);
  if (archive === undefined || slot === undefined) {
    return withArchive(input, job, async (reader) => {
      for (
        let left = entries.size, header;
        left > 0 && (header = await reader.next()) !== undefined;
      ) {
        if (!entries.has(header.index)) continue;
        await take(header, reader.content(header));
        left--;
      }
    });
  }
  try {
    if (!slot.load()) {
      await scan(archive, { ...job, check: true });
      slot.store();
    }
    for (const entry of entries) {
      await take(await archive.header(entry, job), await archive.content(entry, 0, job));
    }
  } finally {
    await archive.close();
  }
}

async function readInFolder(folder: string, name: ByteString, size: number): Promise<Buffer> {
  const real = (file: ByteString): string => fs.realpathSync.native(toDiskPath(file), 'latin1');
  try {
    const top = real(fromText(folder));
    const isInside =
      !hasParentComponent(name) &&
      real(byteString(path.join(top, name))).startsWith(path.join(top, path.sep));
    if (!isInside) throw new Error('it is not in the folder that was compared');
  } catch (error) {
    throw diskError(error, `read ${quotedName(name)}`);
  }
  const file = openInFolder(folder, name, size, Buffer.allocUnsafe(size + 1));
  return readAll({ read: async () => file.read() });
}

async function readAll(data: DataReader): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let chunk; (chunk = await data.read()) !== undefined;) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}
