// This file finds which format a source has, and loads the code that reads it. The plain facts
// about each format are in `shared/archive-format.ts`.
import type { ArchiveFormat } from '../../../shared/archive-format.js';
import { promisesTarball } from '../../../shared/archive-name.js';
import type { ArchiveSource, ReadSettings, StoredSource } from '../../../shared/archive-source.js';
import { promisedCompression } from '../../../shared/compression.js';
import type { ArchiveLayout } from '../../../shared/excerpt.js';
import { isDamageError, TarsierError } from '../base/error.js';
import type {
  AnyFormat,
  EntryAccess,
  Format,
  FormatContext,
  Scan,
  ScanOptions,
} from '../formats/format.js';
import {
  endsWithZip,
  isIso,
  MAKESELF_SCRIPT,
  PLAIN_ANDROID_BACKUP,
  startsCpio,
  startsLike,
  startsWith,
} from '../formats/signatures.js';
import { isAllZeros } from '../formats/tar/fields.js';
import { resemblesTar, startsTar } from '../formats/tar/recognise.js';
import { obstacleIn } from '../formats/unrecognised.js';
import type { Input } from '../io/input.js';
import { recoderOf, storedSourceOf } from './archive-source.js';
import { ArchiveStream } from './archive-stream.js';
import type { RoutedFormat } from './bsdtar/run.js';
import { withLikelyCause } from './damage-causes.js';
import { forwarding } from './forwarding-scan.js';
import { mayLackLastPart } from './parts/missing.js';
import { type Spool, spool } from './spool.js';
import { TarballScan, tarballAccess } from './tarball.js';

interface FormatRow {
  readonly name: ArchiveFormat;
  /** Says whether the settings ask for this format, whatever the content is. */
  readonly isAskedFor?: (settings: ReadSettings) => boolean;
  /** Recognises the format from the first 512 bytes. */
  readonly starts?: (head: Buffer) => boolean;
  /** Looks further into a file whose start no format knows. */
  readonly isFoundIn?: (file: Input, head: Buffer) => boolean;
  /** Says whether the format reads itself out of a compressed file, as in `initrd.cpio.gz`. */
  readonly mayBeCompressed?: boolean;
  /** It is asked last, about data that is no archive. */
  readonly takesRest?: (source: ArchiveSource, stream: ArchiveStream) => boolean;
  /** The code is loaded only now, so a job on a tarball loads none of it. */
  readonly load: () => Promise<Format>;
}

/**
 * Lists every format but tar, which is asked first, and also gets whatever none of these
 * recognises.
 */
const ROWS: readonly FormatRow[] = [
  routed('7z', { starts: startsWith('7z\xbc\xaf\x27\x1c') }),
  routed('rar', { starts: startsWith('Rar!\x1a\x07') }),
  routed('cpio', { starts: startsCpio, mayBeCompressed: true }),
  routed('rpm', { starts: startsWith('\xed\xab\xee\xdb') }),
  routed('cab', { starts: startsWith('MSCF\0\0\0\0') }),
  routed('iso', { isFoundIn: isIso }),
  {
    name: 'stack',
    isAskedFor: ({ overlays = [] }) => overlays.length > 0,
    load: async () => (await import('./stack/overlays.js')).OVERLAYS,
  },
  {
    name: 'image',
    isAskedFor: ({ image }) => image === true,
    load: async () => (await import('./stack/image/image.js')).IMAGE,
  },
  {
    name: 'deb',
    starts: startsWith('!<arch>\ndebian-binary'),
    load: async () => (await import('./stack/deb.js')).DEB,
  },
  {
    name: 'android',
    starts: startsLike(PLAIN_ANDROID_BACKUP),
    load: async () => (await import('./wrapper.js')).ANDROID,
  },
  {
    name: 'makeself',
    starts: startsLike(MAKESELF_SCRIPT),
    load: async () => (await import('./wrapper.js')).MAKESELF,
  },
  {
    name: 'compressed',
    takesRest: isLoneFile,
    load: async () => (await import('./lone-file.js')).LONE_FILE,
  },
  {
    name: 'zip',
    starts: startsWith('PK\x03\x04', 'PK\x05\x06', 'PK\x06\x06', 'PK\x07\x08', 'PK00PK'),
    isFoundIn: endsWithZip,
    load: async () => (await import('./zip.js')).ZIP,
  },
];

/** Gives the row of a format that is read through the system's bsdtar. */
function routed(name: RoutedFormat, recognition: Omit<FormatRow, 'name' | 'load'>): FormatRow {
  return {
    name,
    ...recognition,
    load: async () => (await import('./bsdtar/route.js')).throughBsdtar(name),
  };
}

/**
 * Says whether a compressed file is to be read as the one file that it holds. Where a tar is
 * expected, in a pipe or under a tarball's name, anything else is a mistake that the user must hear
 * of.
 */
function isLoneFile(source: ArchiveSource, { head, decompressed }: ArchiveStream): boolean {
  if (decompressed.layers.length === 0 || 'chunks' in source || source.range !== undefined)
    return false;
  if (promisesTarball(source.name) || obstacleIn(head) !== undefined) return false;
  // A disk image starts with zeros, as an empty tar does.
  const isImage = isAllZeros(head) && promisedCompression(source.name) !== undefined;
  return isImage || !resemblesTar(head);
}

export const ANY_FORMAT: AnyFormat = { scan, access };

/** Says whether these first bytes are those of an archive that is not compressed. */
export function startsAnArchive(head: Buffer): boolean {
  return startsTar(head) || ROWS.some((row) => row.starts?.(head));
}

/**
 * Says whether a file starts as an archive does. A disk image may start with zeros, as an empty tar
 * does.
 */
export async function looksLikeArchive(path: string): Promise<boolean> {
  try {
    const source = storedSourceOf(path);
    if (source.missingPart !== undefined) return true;
    const stream = await ArchiveStream.open(source, startsAnArchive);
    try {
      return startsTar(stream.head) || rowFor(stream) !== undefined;
    } finally {
      await stream.close();
    }
  } catch (error) {
    if (error instanceof TarsierError) return false;
    throw error;
  }
}

async function scan(source: ArchiveSource, options: ScanOptions): Promise<Scan> {
  const context = await contextFor(source);
  const scanAs = async (row: FormatRow, stored: StoredSource): Promise<Scan> =>
    (await row.load()).scan(stored, options, context);

  const asked = ROWS.find((row) => row.isAskedFor?.(source));
  if (asked !== undefined) {
    if ('files' in source) return scanAs(asked, source);
    const copy = await spool(source, options);
    return scanSpool(copy, (stored) => scanAs(asked, stored));
  }

  if (options.content === 'all' && source.salvage !== true && mayLackLastPart(source)) {
    await passOver(source, options);
  }
  const stream = await ArchiveStream.open(source, startsAnArchive, options.seekPoints);
  try {
    const row = rowFor(stream) ?? ROWS.find((last) => last.takesRest?.(source, stream));
    if (row === undefined) return new TarballScan(source, stream, context.recode, options);
    if ('chunks' in source) {
      return await scanSpool(await spool(source, options, stream), (stored) => scanAs(row, stored));
    }
    await stream.close();
    const started = scanAs(row, source);
    return await (source.files.length > 1 ? namingMissingPart(started, source) : started);
  } catch (error) {
    await stream.close();
    throw error;
  }
}

/** A format knows only that its data stops too soon, and not which file should come next. */
async function namingMissingPart(started: Promise<Scan>, source: StoredSource): Promise<Scan> {
  const explain = (error: unknown): never => {
    throw isDamageError(error) ? withLikelyCause(error, source) : error;
  };
  const entries = await started.catch(explain);
  return forwarding(entries, { next: () => entries.next().catch(explain) });
}

/** Reads to the end, so that a missing last part fails a job before it has done anything. */
async function passOver(source: ArchiveSource, { signal }: ScanOptions): Promise<void> {
  const entries = await scan(source, { signal, content: 'unneeded' });
  try {
    while ((await entries.next()) !== undefined);
  } finally {
    await entries.close();
  }
}

async function access(source: StoredSource, layout: ArchiveLayout): Promise<EntryAccess> {
  const context = await contextFor(source);
  const row = ROWS.find(({ name }) => name === layout.format);
  if (row !== undefined) return (await row.load()).access(source, layout, context);
  const { SeekableStream } = await import('./indexed/seekable-stream.js');
  return tarballAccess(new SeekableStream(source, layout.map), layout.globals, context.recode);
}

async function contextFor(settings: ReadSettings): Promise<FormatContext> {
  return { recode: await recoderOf(settings), inner: ANY_FORMAT };
}

function rowFor({ head, input, decompressed }: ArchiveStream): FormatRow | undefined {
  if (startsTar(head)) return undefined;
  const isCompressed = decompressed.layers.length > 0;
  const rows = ROWS.filter((row) => !isCompressed || row.mayBeCompressed === true);
  const file = isCompressed ? undefined : input;
  return (
    rows.find((row) => row.starts?.(head)) ??
    (file && rows.find((row) => row.isFoundIn?.(file, head)))
  );
}

/** Scans the copy of a stream, which lasts until the scan is closed. */
async function scanSpool(
  copy: Spool,
  start: (source: StoredSource) => Promise<Scan>,
): Promise<Scan> {
  try {
    const started = await start(copy.source);
    return forwarding(started, { close: () => started.close().finally(() => copy.release()) });
  } catch (error) {
    copy.release();
    throw error;
  }
}
