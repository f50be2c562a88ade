// This file handles packed files, which hold other files: compressed ones, and archives inside the
// archive.
import type { StoredSource } from '../../../../shared/archive-source.js';
import { promisedCompression, UNMARKED_NAMES } from '../../../../shared/compression.js';
import { isDamage } from '../../../../shared/failure.js';
import { formatSize } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import type { DataReader } from '../../base/data-reader.js';
import { TarsierError } from '../../base/error.js';
import { type JobOptions, Pace } from '../../base/job.js';
import { detect } from '../../compression/table.js';
import { ArchiveStream } from '../../read/archive-stream.js';
import { startsAnArchive } from '../../read/format-table.js';

const HEAD_BYTES = 512;

export function holdsArchive(start: Buffer): boolean {
  return startsAnArchive(start.subarray(0, HEAD_BYTES));
}

export function isPacked(start: Buffer, name: string): boolean {
  const head = start.subarray(0, HEAD_BYTES);
  const isUnmarked = UNMARKED_NAMES.some((format) => format === promisedCompression(name));
  return detect(head) !== undefined || holdsArchive(head) || isUnmarked;
}

/** Says whether an error is about one packed file alone, so that the search can go on after it. */
export function concernsTheFile(error: unknown): error is TarsierError {
  if (!(error instanceof TarsierError)) return false;
  const codes = ['not-tar', 'unsupported', 'limit', 'password-needed', 'wrong-password'];
  return isDamage(error) || codes.includes(error.code);
}

/**
 * Counts what may still be unpacked from one file of the outermost archive, at every depth
 * together.
 */
export class Allowance {
  private readonly limit: number;
  private spent = 0;

  constructor(packedSize: number) {
    this.limit = Math.max(LIMITS.nestedBytes, packedSize * LIMITS.nestedRatio);
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent <= this.limit) return;
    const message = `It unpacks to more than ${formatSize(this.limit)}, which is the limit for a file of its size.`;
    throw new TarsierError('limit', message);
  }
}

/** Runs `use` on the content of a compressed file. */
export async function withDecompressed(
  source: StoredSource,
  allowance: Allowance,
  job: JobOptions,
  use: (content: DataReader) => Promise<void>,
): Promise<void> {
  const stream = await ArchiveStream.open(source, () => false);
  stream.pace = new Pace(job);
  try {
    await use({
      async read() {
        const chunk = await stream.read();
        allowance.spend(chunk?.length ?? 0);
        return chunk;
      },
    });
  } finally {
    await stream.close();
  }
}
