import type {
  ArchiveSource,
  ReadSettings,
  StampedFile,
  StoredSource,
} from '../../../shared/archive-source.js';
import { type ErrorCode, isDamage } from '../../../shared/failure.js';
import { quoted } from '../../../shared/visible-text.js';
import { diskError, TarsierError } from '../base/error.js';
import { fs } from '../io/disk.js';
import { changedOnDisk, hasChanged, stampOf } from '../io/stamp.js';
import { type Recoder, recoderFor } from '../model/name.js';

/** A path, the bytes themselves, or a stream of them. */
export type ArchiveInput = string | Uint8Array | AsyncIterable<Uint8Array>;

/** The errors that speak of "the archive", and leave its name to `withName`. */
const ABOUT_CONTENT: readonly ErrorCode[] = ['not-tar', 'limit', 'unsupported'];

/** Notes what a file is now. A pipe or a tape has no size, so it is read as a stream. */
export function sourceOf(
  input: ArchiveInput,
  { encoding, salvage, password }: ReadSettings = {},
): ArchiveSource {
  const settings = { encoding, salvage, password, name: typeof input === 'string' ? input : '' };
  if (input instanceof Uint8Array) return { ...settings, chunks: [input], size: input.length };
  if (typeof input !== 'string') return { ...settings, chunks: input };
  try {
    const stats = fs.statSync(input, { bigint: true });
    if (stats.isFile()) return { ...settings, files: [{ path: input, stamp: stampOf(stats) }] };
    if (!stats.isDirectory()) return { ...settings, chunks: chunksOf(input) };
    throw new TarsierError('not-tar', 'This is a folder, not a tar archive.');
  } catch (error) {
    throw diskError(error, `read ${quoted(input)}`);
  }
}

/** Does the same for a job that needs a real file. */
export function storedSourceOf(path: string, settings?: ReadSettings): StoredSource {
  const source = sourceOf(path, settings);
  if ('files' in source) return source;
  throw new TarsierError('not-tar', 'This is a pipe or a device, not a tar archive.');
}

export function filesOf(source: ArchiveSource): readonly StampedFile[] {
  return 'files' in source ? source.files : [];
}

/** Gives the user's own file that the archive is, or lies in. */
export function originalOf(source: ArchiveSource): string | undefined {
  return 'files' in source ? (source.outermostPath ?? source.files[0].path) : undefined;
}

/** Gives the size as it is stored, which a stream may not know. */
export function sizeOf(source: ArchiveSource): number | undefined {
  return 'files' in source
    ? source.files.reduce((sum, { stamp }) => sum + stamp.size, 0)
    : source.size;
}

export function assertUnchanged(source: ArchiveSource): void {
  if (filesOf(source).some(hasChanged)) throw changedOnDisk();
}

export async function recoderOf({ encoding }: ReadSettings): Promise<Recoder | undefined> {
  return encoding === undefined ? undefined : recoderFor(encoding);
}

/** Puts an archive's name before an error about its content. */
export function withName(error: TarsierError, name: string): TarsierError {
  if (!isDamage(error) && !ABOUT_CONTENT.includes(error.code)) return error;
  const subject = name === '' ? 'standard input' : quoted(name);
  return new TarsierError(error.code, `${subject}: ${error.message}`, error);
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* fs.createReadStream(path) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw diskError(error, `read ${quoted(path)}`);
  }
}
