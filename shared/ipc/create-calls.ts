import { z } from 'zod';
import { COMPRESSION_NAMES } from '../compression.js';
import type { Finding } from '../finding.js';
import type { NoticeSample } from '../notice-sample.js';
import type { FindingGroup } from './browse-calls.js';
import { backgroundJob, job, shape } from './signature.js';
import { userPath } from './user-path.js';

/** What goes into a new archive. */
const contents = z.object({
  paths: z.array(userPath).min(1),
  root: z.string().optional(),
  excludeLitter: z.boolean(),
  gitignore: z.boolean(),
  patterns: z.array(z.string()),
  preserve: z.boolean(),
});

export type Contents = z.infer<typeof contents>;

export interface Tally {
  readonly entries: number;
  readonly bytes: number;
}

export interface SampledGroup extends FindingGroup {
  /** The first few. */
  readonly samples: readonly Finding[];
}

export interface ArchivePlan {
  readonly total: Tally;
  /** By the item's path. One that is left out altogether has no entries. */
  readonly items: Readonly<Record<string, Tally>>;
  readonly findings: readonly SampledGroup[];
  readonly notices: NoticeSample;
}

export interface CreatedArchive {
  readonly path: string;
  readonly name: string;
  readonly entries: number;
  readonly notices: NoticeSample;
}

export const createCalls = {
  /** Whether each of these files starts as a tar archive does, whatever its name. */
  areTarballs: backgroundJob(z.object({ paths: z.array(userPath) }), shape<boolean>()),
  /** Sizes and checks what would be packed, without reading any file's content. */
  planArchive: backgroundJob(contents, shape<ArchivePlan>()),
  /** The output's name decides the compression. A name that does not say gets that of `compression`. */
  createArchive: job(
    z.object({
      contents,
      output: userPath,
      compression: z.enum(COMPRESSION_NAMES).optional(),
      level: z.int().optional(),
      reproducible: z.boolean(),
      /** The plan's figure, for progress. Without it the items are sized first. */
      totalBytes: z.number().nonnegative().optional(),
    }),
    shape<CreatedArchive>(),
  ),
};
