import path from 'node:path';
import type { ArchiveSource, ReadSettings } from '../../../../shared/archive-source.js';
import type { Notice } from '../../../../shared/notice.js';
import { byteString, type ByteString, fromText } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { fs } from '../../io/disk.js';
import { FileContent } from '../../io/file-content.js';
import { type ArchiveInput, sourceOf, withName } from '../../read/archive-source.js';

interface FolderSide extends Pick<ReadSettings, 'encoding'> {
  readonly name: string;
  readonly folder: string;
}

/** One of the two things that are compared. Its `encoding` is applied to names that are not UTF-8. */
export type Side = ArchiveSource | FolderSide;

export function sideOf(input: ArchiveInput, { encoding, password }: ReadSettings = {}): Side {
  const isFolder =
    typeof input === 'string' && fs.existsSync(input) && fs.statSync(input).isDirectory();
  return isFolder
    ? { name: input, folder: input, encoding }
    : sourceOf(input, { encoding, password });
}

/** Runs a step that reads one side, and names that side in its notices and errors. */
export async function reading<Result>(
  { name }: Side,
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

/** Opens a file in a folder that is being compared. The caller closes it. */
export function openInFolder(
  folder: string,
  name: ByteString,
  size: number,
  buffer: Buffer,
): FileContent {
  return new FileContent(
    byteString(fromText(path.resolve(folder) + path.sep) + name),
    size,
    buffer,
  );
}
