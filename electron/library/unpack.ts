import {
  LINK_MODES,
  type LinkMode,
  UNSAFE_MODES,
  type UnsafeMode,
} from '../../shared/extraction.js';
import type { Notice } from '../../shared/notice.js';
import { isDamageError, TarsierError } from '../engine/base/index.js';
import { type ArchiveInput, sourceOf } from '../engine/read/index.js';
import {
  extractArchive,
  extractEntries,
  type ExtractEntriesOptions,
  type Extraction,
} from '../engine/verbs/extract/index.js';
import { type Check, startCheck } from './custom-checks.js';
import { entrySourceOf } from './entry-source.js';
import {
  assertChoice,
  assertList,
  type CommonOptions,
  documented,
  gatherNotices,
} from './options.js';
import type { ReadOptions } from './read.js';
import type { Entries } from './write.js';

export interface UnpackOptions extends CommonOptions {
  /** Says what becomes of an entry in which a check finds an error. The default is `stop`. */
  readonly unsafe?: UnsafeMode | undefined;
  /**
   * Says whether to make real links, which is the default, or to put copies of their targets in
   * their place.
   */
  readonly links?: LinkMode | undefined;
  /**
   * Restores exact modes, pipes, attributes and ACLs and, as root, owners, setuid bits and devices.
   */
  readonly preserve?: boolean | undefined;
  /** With `preserve`, owners go by their numbers and not by their names. */
  readonly numericOwner?: boolean | undefined;
  /** These run as well as the security check. */
  readonly checks?: readonly Check[] | undefined;
  /** Hears of an entry that is unsafe or cannot be written. The work then goes on with the next. */
  readonly onEntryError?: ((error: TarsierError, path: string) => void) | undefined;
}

export interface ExtractOptions extends UnpackOptions, ReadOptions {
  /**
   * Only these entries are extracted, with what lies beneath them. A path that names no entry may
   * be a glob.
   */
  readonly paths?: readonly string[] | undefined;
  /** The entries that these globs match are left out, with what lies beneath them. */
  readonly exclude?: readonly string[] | undefined;
  /** Drops this many leading components of each name. */
  readonly stripComponents?: number | undefined;
}

export interface Extracted {
  readonly entries: number;
  /** Sums the size of all content. */
  readonly bytes: number;
  readonly notices: readonly Notice[];
}

/** Extracts an archive into `folder`, which must be empty or new. */
export async function extract(
  archive: ArchiveInput,
  folder: string,
  options: ExtractOptions = {},
): Promise<Extracted> {
  const { paths, exclude, stripComponents = 0 } = options;
  assertList('paths', paths);
  assertList('with', options.with);
  assertList('exclude', exclude);
  if (!Number.isInteger(stripComponents) || stripComponents < 0)
    throw new TarsierError(
      'invalid-argument',
      'stripComponents must be a whole number, 0 or more.',
    );
  return run(options, (engineOptions) =>
    extractArchive(
      sourceOf(archive, options),
      { into: folder },
      { ...engineOptions, paths, exclude, stripComponents },
    ),
  );
}

/** Writes entries into `folder`, which must be empty or new. */
export function unpack(
  folder: string,
  entries: Entries,
  options: UnpackOptions = {},
): Promise<Extracted> {
  return run(options, (engineOptions) =>
    extractEntries(entrySourceOf(entries), { into: folder }, engineOptions),
  );
}

async function run(
  options: UnpackOptions,
  start: (options: ExtractEntriesOptions) => Promise<Extraction>,
): Promise<Extracted> {
  assertChoice('unsafe', options.unsafe, UNSAFE_MODES);
  assertChoice('links', options.links, LINK_MODES);
  const { notices, onNotice } = gatherNotices(options);
  const checks = options.checks?.map(startCheck);
  const { entries, bytes, error } = await start({
    ...documented(options, ['unsafe', 'links', 'preserve', 'numericOwner', 'onEntryError']),
    checks,
    onNotice,
  });
  if (error !== undefined) throw options.onNotice ? error : withLosses(error, notices);
  return { entries, bytes, notices };
}

/** A caller that does not listen to notices must still hear that what is on disk may be wrong. */
function withLosses(error: TarsierError, notices: readonly Notice[]): TarsierError {
  const losses = notices.filter(({ kind, path }) => kind === 'lost' && path === '');
  if (losses.length === 0 || !isDamageError(error)) return error;
  const message = [error, ...losses].map((told) => told.message).join(' ');
  return new TarsierError(error.code, message, { offset: error.offset, cause: error });
}
