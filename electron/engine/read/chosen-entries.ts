import type { ArchiveSource } from '../../../shared/archive-source.js';
import { isDamageError } from '../base/error.js';
import type { JobOptions } from '../base/job.js';
import type { Header } from '../model/header.js';
import { normalised } from '../model/path.js';
import { withArchive } from './archive-reader.js';
import { ArchiveIndex } from './indexed/archive-index.js';
import { needsWholeIndex, type PathChoice, PathFilter } from './path-filter.js';
import { withStored } from './spool.js';

export type IsChosen = (header: Pick<Header, 'path' | 'type'>) => boolean;

/** A pass goes over an archive, and deals only with the chosen entries. */
export type Pass = (source: ArchiveSource, isChosen: IsChosen) => Promise<void>;

/**
 * Runs a pass on the entries that the options choose, and then fails if a path has matched nothing.
 */
export async function passOverChosen(
  source: ArchiveSource,
  options: PathChoice & JobOptions,
  pass: Pass,
): Promise<void> {
  if (options.paths === undefined && options.exclude === undefined) return pass(source, () => true);
  const index = new ArchiveIndex();
  const run = async (given: ArchiveSource): Promise<void> => {
    const filter = PathFilter.of(index, options);
    await pass(given, ({ path, type }) =>
      filter.includes(index.tree.add(normalised(path)), type === 'directory'),
    );
    filter.finish(options);
  };
  if (!needsWholeIndex(options)) return run(source);

  return withStored(source, options, async (stored) => {
    await withArchive(
      stored,
      { ...options, onNotice: undefined, content: 'unneeded' },
      async (reader) => {
        for (let header; (header = await reader.next()) !== undefined;) index.add(header);
      },
    ).catch((error: unknown) => {
      // The pass meets the same damage, after it has dealt with the entries before it.
      if (!isDamageError(error)) throw error;
    });
    await run(stored);
  });
}
