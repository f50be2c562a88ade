import type { ArchiveSource } from '../../../../shared/archive-source.js';
import { sha256Of } from '../../base/data-reader.js';
import type { JobOptions } from '../../base/job.js';
import type { StoredHeader } from '../../model/header.js';
import { withArchive } from '../../read/archive-reader.js';
import type { Pass } from '../../read/chosen-entries.js';
import type { PathChoice } from '../../read/path-filter.js';

export interface ListOptions extends PathChoice, JobOptions {
  /** Hashes the content of each file. One that damage cuts short under salvage gets no hash. */
  readonly sha256?: boolean | undefined;
  readonly onEntry: (header: StoredHeader, sha256: string | undefined) => Promise<void> | undefined;
}

/** Tells of every entry as it is stored, in archive order. */
export async function listArchive(source: ArchiveSource, options: ListOptions): Promise<void> {
  const pass: Pass = (given, isChosen) =>
    withArchive(
      given,
      { ...options, content: options.sha256 === true ? undefined : 'unneeded' },
      async (reader) => {
        for (let header; (header = await reader.next()) !== undefined;) {
          if (!isChosen(header)) continue;
          const isHashed = options.sha256 === true && header.type === 'file';
          const hash = isHashed
            ? await reader.unlessLost(sha256Of(reader.content(header)))
            : undefined;
          const work = options.onEntry(header, hash);
          if (work !== undefined) await work;
        }
      },
    );
  // A plain listing starts sooner without the index and the globs, and needs no memory for paths.
  if (options.paths === undefined && options.exclude === undefined) return pass(source, () => true);
  const { passOverChosen } = await import('../../read/chosen-entries.js');
  return passOverChosen(source, options, pass);
}
