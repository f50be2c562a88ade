import { z } from 'zod';
import type { Failure } from '../failure.js';
import type { NoticeSample } from '../notice-sample.js';
import { selection } from './browse-calls.js';
import { backgroundJob, job, shape } from './signature.js';
import { userPath } from './user-path.js';

const target = z.object({
  /** Without one, a new folder beside the archive. */
  folder: userPath.optional(),
  /** Without one, the whole archive. */
  selection: selection.optional(),
});

export interface Landing {
  /** The folder in which the user will find the files. */
  readonly path: string;
  /** Whether the chosen folder has files in it, so that `path` is a new folder inside it. */
  readonly isOccupied: boolean;
  readonly freeBytes: number | undefined;
}

/** An extraction that stopped part way, and can still be rolled back. */
export interface Unfinished {
  readonly folder: string;
  /** Whether the extraction made the folder too. */
  readonly isNewFolder: boolean;
  /** How many files, folders and links it has left there. */
  readonly written: number;
}

export type Extraction = { readonly notices: NoticeSample } & (
  | { readonly type: 'done'; readonly folder: string; readonly entries: number }
  | { readonly type: 'stopped'; readonly failure: Failure; readonly unfinished: Unfinished }
);

export interface RolledBack {
  readonly removed: number;
  /** What the user has added or changed since, which stays. */
  readonly kept: NoticeSample;
}

export const extractCalls = {
  planExtraction: backgroundJob(target, shape<Landing>()),
  /** Streams its folder before it writes. Fails only if it wrote nothing, or its worker died. */
  extract: job(
    target.extend({
      unsafe: z.enum(['stop', 'skip', 'contain']),
      links: z.enum(['keep', 'copy']),
    }),
    shape<Extraction>(),
    shape<{ folder: string }>(),
  ),
  /** Makes private, temporary copies, for `dragCopies` and `openCopy`. */
  copyOut: job(z.object({ selection }), shape<{ paths: string[]; notices: NoticeSample }>()),
  unfinishedExtractions: backgroundJob(z.void(), shape<Unfinished[]>()),
  rollBack: job(z.object({ folder: userPath }), shape<RolledBack>()),
  keepFiles: job(z.object({ folder: userPath })),
};
