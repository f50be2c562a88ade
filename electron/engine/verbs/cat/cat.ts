import type { ArchiveSource } from '../../../../shared/archive-source.js';
import { fromText } from '../../base/byte-string.js';
import { gather } from '../../base/data-reader.js';
import { isDamageError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { hasContent } from '../../model/header.js';
import { normalised } from '../../model/path.js';
import type { IndexCache } from '../../read/indexed/cache.js';
import { type FillOptions, IndexedArchive } from '../../read/indexed/indexed-archive.js';
import { fileEntryNamed, nodeAt } from '../../read/indexed/lookup.js';
import { withStored } from '../../read/spool.js';

/** A file up to this size is kept as the scan passes it, which saves going back for it. */
const KEPT_BYTES = 16 * 1024 * 1024;

export interface CatOptions extends JobOptions {
  readonly cache?: IndexCache | undefined;
}

/**
 * Hands the content of one file to `write`. Only the end of the archive tells which entry of that
 * name is the last; where damage comes first, the last one before it is written, and then the error
 * is thrown.
 */
export function catFile(
  source: ArchiveSource,
  path: string,
  write: (chunk: Buffer) => Promise<void>,
  options: CatOptions = {},
): Promise<void> {
  return withStored(source, options, async (stored) => {
    const archive = new IndexedArchive(stored);
    const wanted = normalised(fromText(path));
    let kept: { entry: number; bytes: Buffer } | undefined;
    const onEntry: FillOptions['onEntry'] = (header, reader) => {
      const isWanted = header.path.endsWith(wanted) && normalised(header.path) === wanted;
      if (!isWanted || !hasContent(header.type) || header.size > KEPT_BYTES) return undefined;
      return gather(reader.content(header), header.size).then((bytes) => {
        kept = { entry: header.index, bytes };
      });
    };

    try {
      // The copy of a stream is gone a moment later, so its index is not worth keeping.
      const cache = stored === source ? options.cache : undefined;
      const damage = await archive.fill({ ...options, cache, onEntry }).catch((error: unknown) => {
        if (isDamageError(error) && nodeAt(archive.index, path) !== undefined) return error;
        throw error;
      });
      const entry = fileEntryNamed(archive.index, path);
      if (kept?.entry === entry) await write(kept.bytes);
      else {
        const content = await archive.content(entry, 0, options);
        for (let chunk; (chunk = await content.read()) !== undefined;) await write(chunk);
      }
      if (damage !== undefined) throw damage;
    } finally {
      await archive.close();
    }
  });
}
