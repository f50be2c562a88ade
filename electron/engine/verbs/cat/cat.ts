import { isDamage } from '../../../../shared/failure.js';
import { fromText } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { gather } from '../../model/content.js';
import { hasContent } from '../../model/header.js';
import { normalised } from '../../model/path.js';
import type { ReadOptions } from '../../read/archive-reader.js';
import { ArchiveFile } from '../../read/indexed/archive-file.js';
import type { IndexCache } from '../../read/indexed/cache.js';
import { IndexedArchive } from '../../read/indexed/indexed-archive.js';
import { fileEntryNamed, nodeAt } from '../../read/indexed/lookup.js';
import { scan, type ScanOptions } from '../../read/indexed/scan.js';

/** A file up to this size is kept as the scan passes it, which saves going back for it. */
const KEPT_BYTES = 16 * 1024 * 1024;

export interface CatOptions extends Omit<ReadOptions, 'salvage'> {
  readonly cache?: IndexCache | undefined;
}

/**
 * Hands the content of one file to `write`. Only the end of the archive tells which entry of that
 * name is the last; where damage comes first, the last one before it is written, and then the error
 * is thrown.
 */
export async function copyFileOut(
  archivePath: string,
  path: string,
  write: (chunk: Buffer) => Promise<void>,
  options: CatOptions = {},
): Promise<void> {
  const archive = new IndexedArchive(ArchiveFile.at(archivePath), options.encoding);
  const wanted = normalised(fromText(path));
  const kept = new Map<number, Buffer>();
  const onEntry: ScanOptions['onEntry'] = (header, content) => {
    const isWanted = header.path.endsWith(wanted) && normalised(header.path) === wanted;
    if (!isWanted || !hasContent(header.type) || header.size > KEPT_BYTES) return undefined;
    return gather(content(), header.size).then((bytes) => {
      kept.clear();
      kept.set(header.index, bytes);
    });
  };

  let damage: TarsierError | undefined;
  const slot = options.cache?.slotFor(archive);
  try {
    if (slot?.load() === true) {
      for (const notice of archive.notices) options.onNotice?.(notice);
    } else {
      await scan(archive, { ...options, check: slot !== undefined, onEntry });
      slot?.store();
    }
  } catch (error) {
    if (!(error instanceof TarsierError && isDamage(error))) throw error;
    if (nodeAt(archive.index, path) === undefined) throw error;
    damage = error;
  }

  try {
    const entry = fileEntryNamed(archive.index, path);
    const bytes = kept.get(entry);
    if (bytes !== undefined) await write(bytes);
    else {
      const content = await archive.content(entry, 0, options);
      for (let chunk; (chunk = await content.read()) !== undefined;) await write(chunk);
    }
  } finally {
    await archive.close();
  }
  if (damage !== undefined) throw damage;
}
