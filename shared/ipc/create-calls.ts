import { z } from 'zod';
import type { Difference } from '../difference.js';
import type { Failure } from '../failure.js';
import type { SampledGroup } from '../finding.js';
import type { NoticeSample } from '../notice-sample.js';
import { formatOfName, isOneName } from '../output-name.js';
import { backgroundJob, job, shape } from './signature.js';
import { userPath } from './user-path.js';

/** Says what goes into a new archive. */
const contents = z.object({
  paths: z.array(userPath).min(1),
  root: z.string().optional(),
  excludeLitter: z.boolean(),
  gitignore: z.boolean(),
  patterns: z.array(z.string()),
  preserve: z.boolean(),
  /** A zip holds less than a tar, which a plan then says. */
  isZip: z.boolean().optional(),
  xattrs: z.boolean().optional(),
  sparse: z.boolean().optional(),
  followLinks: z.boolean().optional(),
});

export type Contents = z.infer<typeof contents>;

export interface Tally {
  readonly entries: number;
  readonly bytes: number;
}

export interface ArchivePlan {
  readonly total: Tally;
  /** Maps each item's path to its tally. An item that is left out altogether has no entries. */
  readonly items: Readonly<Record<string, Tally>>;
  readonly findings: readonly SampledGroup[];
  /** The archive can be made only without these. */
  readonly unreadable: NoticeSample;
  readonly notices: NoticeSample;
}

export interface CreatedArchive {
  readonly type: 'created';
  /** Of a split archive, this is the first part. */
  readonly path: string;
  readonly parts: number;
  readonly entries: number;
  readonly notices: NoticeSample;
}

/** Nothing was written, since a file has the archive's name. */
export interface NameTaken {
  readonly type: 'taken';
  /** Of a split archive, this is the first part's name. */
  readonly name: string;
  readonly files: number;
  /** Nothing has this name yet, which is the same one with a number. */
  readonly freeName: string;
  readonly freePath: string;
}

/** Nothing was written, since something cannot be read. The user may go on without it. */
export interface Unreadable {
  readonly type: 'unreadable';
  readonly failure: Failure;
}

/** Says how a new archive compares with what it was made from. */
export interface Verified {
  readonly count: number;
  /** These are the first of `count` differences. */
  readonly differences: readonly Difference[];
  /** These things are on disk, and could be neither packed nor compared. */
  readonly notices: NoticeSample;
}

export const createCalls = {
  /** Says whether each of these files starts as an archive does, whatever its name. */
  areArchives: backgroundJob(z.object({ paths: z.array(userPath) }), shape<boolean>()),
  /** Sizes and checks what would be packed, without reading any file's content. */
  planArchive: backgroundJob(contents, shape<ArchivePlan>()),
  /** The name decides the compression. */
  createArchive: job(
    z.object({
      contents,
      /** Without one, the archive goes beside the first item. */
      folder: userPath.optional(),
      /** The user has not chosen this file in a system dialog, so it can only be an archive. */
      name: z.string().refine((name) => isOneName(name) && formatOfName(name) !== undefined),
      /** The user has agreed to replace the file of that name. */
      replace: z.boolean(),
      level: z.int().optional(),
      split: z.int().positive().optional(),
      reproducible: z.boolean(),
      /** The user has agreed to leave out what cannot be read. */
      keepGoing: z.boolean().optional(),
      /** The plan's figure is used for progress. Without it the items are sized first. */
      totalBytes: z.number().nonnegative().optional(),
    }),
    shape<CreatedArchive | NameTaken | Unreadable>(),
  ),
  /** Reads a new archive back, and compares it with the same contents on disk. */
  verifyArchive: job(
    z.object({ archive: userPath, contents, times: z.boolean(), owners: z.boolean() }),
    shape<Verified>(),
  ),
};
