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
import { Input } from '../io/input.js';
import { assertAsStamped, stampOf } from '../io/stamp.js';
import { type Recoder, recoderFor } from '../model/name.js';
import { partsAround } from './parts/find.js';
import { joinVolumes } from './parts/given.js';

/** An archive is given as a path, as the bytes themselves, or as a stream of them. */
export type ArchiveInput = string | Uint8Array | AsyncIterable<Uint8Array>;

/** These errors speak of "the archive", and leave its name to `withName`. */
const ABOUT_CONTENT: readonly ErrorCode[] = [
  'not-tar',
  'limit',
  'unsupported',
  'tag-needed',
  'password-needed',
  'wrong-password',
];

/** Holds how to read an archive, as a user says it. */
export interface SourceOptions extends Omit<ReadSettings, 'layer' | 'overlays'> {
  /** The archives at these paths are laid over it, in order. */
  readonly with?: readonly string[] | undefined;
}

/** Such an error says already which archive it is about. */
class NamedError extends TarsierError {}

/** Makes the source for an archive, and notes the present state of its files. */
export function sourceOf(input: ArchiveInput, options: SourceOptions = {}): ArchiveSource {
  const { encoding, salvage, password, image, tag, with: paths = [] } = options;
  if (tag !== undefined && image !== true) {
    const message =
      'A tag chooses among container images, so the archive must be read as an image too.';
    throw new TarsierError('invalid-argument', message);
  }
  return overlaid({ ...singleSourceOf(input), encoding, salvage, password, image, tag }, paths);
}

/** Lays the archives at these paths over a source, in order. Volumes among them are joined. */
export function overlaid(source: ArchiveSource, paths: readonly string[]): ArchiveSource {
  if (paths.length === 0) return source;
  const others = paths.map(overlayOf);
  if (!('files' in source)) return { ...source, overlays: joinVolumes(others) };
  const [first = source, ...overlays] = joinVolumes([source, ...others]);
  return overlays.length === 0 ? first : { ...first, overlays };
}

/** Gives the paths of all the parts of the archive that a file belongs to, or else just its own. */
export function partsOf(path: string): string[] {
  try {
    return storedSourceOf(path).files.map((file) => file.path);
  } catch (error) {
    if (error instanceof TarsierError) return [path];
    throw error;
  }
}

function overlayOf(path: string): StoredSource {
  try {
    return storedSourceOf(path);
  } catch (error) {
    throw error instanceof TarsierError ? withName(error, path) : error;
  }
}

/** A pipe or a tape has no size, so it is read as a stream. */
function singleSourceOf(input: ArchiveInput): ArchiveSource {
  const settings = { name: typeof input === 'string' ? input : '' };
  if (input instanceof Uint8Array) return { ...settings, chunks: [input], size: input.length };
  if (typeof input !== 'string') return { ...settings, chunks: input };
  try {
    const stats = fs.statSync(input, { bigint: true });
    if (stats.isFile())
      return { ...settings, ...partsAround({ path: input, stamp: stampOf(stats) }) };
    if (!stats.isDirectory()) return { ...settings, chunks: chunksOf(input) };
    throw new TarsierError('not-tar', 'This is a folder, not a tar archive.');
  } catch (error) {
    throw diskError(error, `read ${quoted(input)}`);
  }
}

/** Does as `sourceOf`, for a job that needs a real file. */
export function storedSourceOf(path: string, options?: SourceOptions): StoredSource {
  const source = sourceOf(path, options);
  if ('files' in source) return source;
  throw new TarsierError('not-tar', 'This is a pipe or a device, not a tar archive.');
}

/** Gives every file that is read, those of the overlays too. */
export function filesOf(source: ArchiveSource): readonly StampedFile[] {
  return [source, ...(source.overlays ?? [])].flatMap((one) => ('files' in one ? one.files : []));
}

/** Gives the archive's own bytes, without any overlay. The caller closes it. */
export function inputOf({ files, range }: StoredSource): Input {
  const whole = Input.joining(files);
  return range === undefined ? whole : whole.range(range.start, range.end);
}

/** Gives, for the archive and each one over it, the user's own file that it is or lies in. */
export function originalsOf(source: ArchiveSource): string[] {
  return [source, ...(source.overlays ?? [])].flatMap((archive) =>
    'files' in archive ? (archive.outermostPath ?? archive.files[0].path) : [],
  );
}

/** Gives the size as it is stored, which a stream may not know. */
export function sizeOf(source: ArchiveSource): number | undefined {
  if (!('files' in source)) return source.size;
  if (source.range !== undefined) return source.range.end - source.range.start;
  return filesOf(source).reduce((sum, { stamp }) => sum + stamp.size, 0);
}

export function assertUnchanged(source: ArchiveSource): void {
  filesOf(source).forEach(assertAsStamped);
}

export async function recoderOf({ encoding }: ReadSettings): Promise<Recoder | undefined> {
  return encoding === undefined ? undefined : recoderFor(encoding);
}

/** Puts an archive's name before an error about its content. */
export function withName(error: TarsierError, name: string): TarsierError {
  if (error instanceof NamedError) return error;
  if (!isDamage(error) && !ABOUT_CONTENT.includes(error.code)) return error;
  const subject = name === '' ? 'standard input' : quoted(name);
  return new NamedError(error.code, `${subject}: ${error.message}`, error);
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* fs.createReadStream(path) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw diskError(error, `read ${quoted(path)}`);
  }
}
