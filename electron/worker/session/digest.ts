import type { StoredSource } from '../../../shared/archive-source.js';
import { startSha256, systemCode } from '../../engine/base/index.js';
import { fs, hasChanged } from '../../engine/io/index.js';
import { filesOf } from '../../engine/read/index.js';

const CHUNK_BYTES = 1024 * 1024;

/** Returns a text that is the same for two sources just when their files' stamps are. */
export function stampsOf(source: StoredSource): string {
  return JSON.stringify(filesOf(source).map(({ stamp }) => stamp));
}

/**
 * Returns the SHA-256 of an archive as it is stored, unless it cannot be read or changes meanwhile.
 */
export async function digestOf(
  source: StoredSource,
  signal: AbortSignal,
): Promise<string | undefined> {
  const files = filesOf(source);
  const hash = await startSha256();
  try {
    for (const { path } of files) {
      const chunks: AsyncIterable<Buffer> = fs.createReadStream(path, {
        highWaterMark: CHUNK_BYTES,
      });
      for await (const chunk of chunks) {
        if (signal.aborted) return undefined;
        hash.update(chunk);
      }
    }
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return undefined;
  }
  return files.some(hasChanged) ? undefined : hash.digest('hex');
}
