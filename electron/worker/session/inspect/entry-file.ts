import { isDamageError, type JobOptions } from '../../../engine/base/index.js';
import type { IndexedArchive } from '../../../engine/read/index.js';

/** Offers an entry's content, which can be read anywhere. */
export interface EntryFile {
  readonly size: number;
  /** Where the archive is damaged, gives the bytes before that; reading on from there throws. */
  read(start: number, length: number, job: JobOptions): Promise<Buffer>;
}

export function fileOf(archive: IndexedArchive, entry: number): EntryFile {
  return {
    size: archive.index.entries.sizeOf(entry),
    async read(start, length, job) {
      const content = await archive.content(entry, start, job);
      const chunks: Buffer[] = [];
      let total = 0;
      try {
        for (let chunk; total < length && (chunk = await content.read()) !== undefined;) {
          chunks.push(chunk);
          total += chunk.length;
        }
      } catch (error) {
        if (total === 0 || !isDamageError(error)) throw error;
      }
      return Buffer.concat(chunks, Math.min(total, length));
    },
  };
}
