// This file takes a selection as the command line and the library give it: by path.
import type { StoredSource } from '../../../shared/archive-source.js';
import type { ReadingPlan } from '../../../shared/excerpt.js';
import type { LinkMode } from '../../../shared/extraction.js';
import type { JobOptions } from '../base/job.js';
import type { EntrySource } from '../model/header.js';
import { excerptOf, readExcerpt, withStrippedNames } from './excerpt.js';
import type { IndexCache } from './indexed/cache.js';
import { IndexedArchive } from './indexed/indexed-archive.js';
import { needsWholeIndex, type PathChoice, PathFilter } from './path-filter.js';
import { planWhole, Selection } from './selection.js';

export interface SelectOptions extends PathChoice, JobOptions {
  /** Drops this many leading components of each name. As in GNU tar, a leading `./` is one. */
  readonly stripComponents?: number | undefined;
  readonly links?: LinkMode | undefined;
  /** With an index from here, only the selected entries are read. */
  readonly cache?: IndexCache | undefined;
}

export interface SelectedEntries extends EntrySource {
  /** Throws if a path has matched nothing. That is known once all entries have been read. */
  assertAllFound(): void;
}

/** Without a cached index, the entries are handed out during the scan, and a few links after it. */
export async function readSelection(
  source: StoredSource,
  options: SelectOptions,
): Promise<SelectedEntries> {
  const { stripComponents: folders = 0, links = 'keep', cache } = options;
  const archive = new IndexedArchive(source);
  const { index } = archive;
  let isIndexed = archive.loadFrom(cache?.slotFor(source), options);
  if (!isIndexed && needsWholeIndex(options)) {
    const { signal, onProgress, onNotice } = options;
    await archive.fill({ signal, onProgress, onNotice });
    isIndexed = true;
  }
  const stripping = { folders, countsDot: true };
  const filter = PathFilter.of(index, options);
  const selection = new Selection(index, filter, { stripping, links, allVersions: true });

  const follow = (plan: ReadingPlan): EntrySource => readExcerpt(excerptOf(archive, plan), options);
  let scan = isIndexed ? undefined : await archive.startScan(options);
  let current = scan ?? follow(planWhole(index, selection));
  return {
    async next() {
      if (scan !== undefined) {
        for (let header; (header = await scan.next()) !== undefined;) {
          if (selection.admits(index.add(header))) return withStrippedNames(header, stripping);
        }
        await scan.close();
        scan = undefined;
        current = follow(selection.plan([]));
      }
      return current.next();
    },
    read: () => current.read(),
    close: () => current.close(),
    assertAllFound: () => filter.finish(options),
  };
}
