import { z } from 'zod';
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
  readonly notices: NoticeSample;
}

export interface CreatedArchive {
  readonly type: 'created';
  readonly path: string;
  readonly entries: number;
  readonly notices: NoticeSample;
}

/** Nothing was written, since a file has the archive's name. */
export interface NameTaken {
  readonly type: 'taken';
  readonly name: string;
  /** Nothing has this name yet, which is the same one with a number. */
  readonly freeName: string;
}

export const createCalls = {
  /** Says whether each of these files starts as a tar archive does, whatever its name. */
  areTarballs: backgroundJob(z.object({ paths: z.array(userPath) }), shape<boolean>()),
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
      reproducible: z.boolean(),
      /** The plan's figure is used for progress. Without it the items are sized first. */
      totalBytes: z.number().nonnegative().optional(),
    }),
    shape<CreatedArchive | NameTaken>(),
  ),
};
