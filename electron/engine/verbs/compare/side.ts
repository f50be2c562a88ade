import type {
  ArchiveSource,
  ReadSettings,
  StoredSource,
} from '../../../../shared/archive-source.js';
import type { Notice } from '../../../../shared/notice.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { fs } from '../../io/disk.js';
import {
  type ArchiveInput,
  overlaid,
  sourceOf,
  type SourceOptions,
  withName,
} from '../../read/archive-source.js';
import type { PackItem } from '../../write/walk/items.js';
import type { PackerOptions } from '../../write/walk/packer.js';

interface FolderSide extends Pick<ReadSettings, 'encoding'> {
  readonly name: string;
  readonly folder: string;
}

/**
 * Stands for one of the two things that are compared. Its `encoding` is applied to names that are
 * not UTF-8.
 */
export type Side = ArchiveSource | FolderSide;

/** Stands for what an archive was made from, taken as it would be packed now. */
export interface Originals {
  readonly name: string;
  readonly items: readonly PackItem[];
  readonly packing: PackerOptions;
}

export function sideOf(input: ArchiveInput, { encoding, password }: ReadSettings = {}): Side {
  const isFolder =
    typeof input === 'string' && fs.existsSync(input) && fs.statSync(input).isDirectory();
  return isFolder
    ? { name: input, folder: input, encoding }
    : sourceOf(input, { encoding, password });
}

/**
 * Applies to two sides what was said of both. The further archives are laid over the first side
 * that is an archive, and of two archives only those that hold a container image are read as one.
 */
export async function asStacks(
  sides: readonly [Side, Side],
  { image, tag, with: paths = [] }: SourceOptions,
  job: JobOptions,
): Promise<[Side, Side]> {
  const archives = sides.filter((side): side is ArchiveSource => !('folder' in side));
  if (archives.length === 0 && (image === true || paths.length > 0))
    throw new TarsierError('invalid-argument', 'Both sides are folders, so neither is a stack.');
  const images: ArchiveSource[] = [];
  for (const side of image === true ? archives : []) {
    const mustBeOne = !('files' in side) || (side === archives.at(-1) && images.length === 0);
    if (mustBeOne || (await imagesAt(side, job)).length > 0) images.push(side);
  }
  const stacked = (side: Side): Side => {
    if ('folder' in side) return side;
    const source = images.includes(side) ? { ...side, image, tag } : side;
    return side === archives[0] ? overlaid(source, paths) : source;
  };
  return [stacked(sides[0]), stacked(sides[1])];
}

/** Reads a side as a file system if it holds an image: the one with that tag, or else its first. */
export async function asImageIfOne(
  side: Side,
  tag: string | undefined,
  job: JobOptions,
): Promise<Side> {
  if (!('files' in side)) return side;
  const names = await imagesAt(side, job);
  if (names.length === 0) return side;
  return { ...side, image: true, tag: names.find((name) => name === tag) ?? names[0] };
}

async function imagesAt(side: StoredSource, job: JobOptions): Promise<string[]> {
  const { imageNamesOf } = await import('../../read/recognise-image.js');
  return reading(side, job, (step) => imageNamesOf(side, step));
}

/** Runs a step that reads one side, and names that side in its notices and errors. */
export async function reading<Result>(
  { name }: Side | Originals,
  job: JobOptions,
  step: (job: JobOptions) => Promise<Result>,
): Promise<Result> {
  const onNotice = (notice: Notice): void =>
    job.onNotice?.({ ...notice, path: notice.path || name });
  try {
    return await step({ signal: job.signal, onProgress: job.onProgress, onNotice });
  } catch (error) {
    throw error instanceof TarsierError ? withName(error, name) : error;
  }
}
