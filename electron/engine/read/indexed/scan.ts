import { formatCount } from '../../../../shared/format.js';
import type { Notice } from '../../../../shared/notice.js';
import { TarsierError } from '../../base/error.js';
import { allChecks } from '../../checks/all-checks.js';
import type { DataReader, StoredHeader } from '../../model/header.js';
import { type ReadOptions, withArchive } from '../archive-reader.js';
import type { IndexedArchive } from './indexed-archive.js';

export interface ScanOptions extends Omit<ReadOptions, 'encoding'> {
  /** Run the three checks too. */
  readonly check?: boolean | undefined;
  readonly maxEntries?: number | undefined;
  /** May read the entry's content as the scan passes it. */
  readonly onEntry?: (header: StoredHeader, content: () => DataReader) => Promise<void> | undefined;
}

/** Fills a new index. After a failure it holds, and has judged, the entries before that point. */
export async function scan(archive: IndexedArchive, options: ScanOptions = {}): Promise<void> {
  const { file, encoding, index, findings, tar } = archive;
  const { maxEntries = Infinity, onEntry } = options;
  const checks = options.check === true ? allChecks({}, index.tree) : undefined;
  const onNotice = (notice: Notice): void => {
    archive.notices.push(notice);
    options.onNotice?.(notice);
  };

  await withArchive(
    file.path,
    { ...options, encoding, onNotice, seekPoints: true },
    async (reader) => {
      const { layers, seekPoints } = reader.stream;
      tar.map = { layers, seekPoints, hasGaps: options.salvage };
      try {
        for (let header; (header = await reader.next()) !== undefined;) {
          // Folders that are only implied take as much memory as entries do.
          if (header.index >= maxEntries || index.nodeCount > 2 * maxEntries) {
            throw tooMany(maxEntries, header.headerOffset);
          }
          index.add(header);
          for (const found of checks?.inspect(header, header.index) ?? []) findings.add(found);
          const current = header;
          const reading = onEntry?.(header, () => reader.content(current));
          if (reading !== undefined) await reading;
        }
      } finally {
        for (const found of checks?.finish(reader.ending) ?? []) findings.add(found);
        findings.revision++;
      }
    },
  );
}

function tooMany(limit: number, offset: number): TarsierError {
  const message = `A window holds at most ${formatCount(limit)} entries; the command line has no such limit.`;
  return new TarsierError('limit', message, { offset });
}
