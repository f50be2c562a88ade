import { z } from 'zod';
import { LINK_MODES, UNSAFE_MODES } from '../extraction.js';
import type { ExtractionOutlook } from '../extraction-outlook.js';
import type { Failure } from '../failure.js';
import type { Landing } from '../landing.js';
import type { NoticeSample } from '../notice-sample.js';
import { selection } from './browse-calls.js';
import { backgroundJob, job, shape } from './signature.js';
import { userPath } from './user-path.js';

const target = z.object({
  /** Without one, the files go beside the archive. */
  folder: userPath.optional(),
  /** The user typed this name for the folder or file to be made. An empty one counts as none. */
  name: z.string().optional(),
  unsafe: z.enum(UNSAFE_MODES),
  /** Without a selection, the whole archive is extracted. */
  selection: selection.optional(),
});

/** Describes an extraction that stopped part way. */
export interface Unfinished {
  readonly folder: string;
  /** The entries came from this file. It is empty if that is not known. */
  readonly archive: string;
  /** This is false where the extraction's record could not be kept. */
  readonly canRollBack: boolean;
  /** Says whether the extraction made the folder too. */
  readonly isNewFolder: boolean;
  /** The extraction has left this many files, folders and links there. */
  readonly written: number;
}

export type Extraction = { readonly notices: NoticeSample } & (
  | {
      readonly type: 'done';
      readonly path: string;
      readonly isFile: boolean;
      readonly entries: number;
    }
  | { readonly type: 'stopped'; readonly failure: Failure; readonly unfinished: Unfinished }
);

export const extractCalls = {
  planExtraction: backgroundJob(
    target.extend({ links: z.enum(LINK_MODES).optional() }),
    shape<Landing & ExtractionOutlook>(),
  ),
  /** Streams its folder before it writes. Fails only if it wrote nothing, or its worker died. */
  extract: job(
    target.extend({
      links: z.enum(LINK_MODES),
      preserve: z.boolean().optional(),
      /** The user was shown this path. If the plan has changed since, nothing is written. */
      shown: z.string().optional(),
    }),
    shape<Extraction>(),
    shape<{ folder: string }>(),
  ),
  /** Lists the unfinished extractions of earlier runs, and of the command line. */
  unfinishedExtractions: backgroundJob(z.void(), shape<Unfinished[]>()),
  /** Says what an extraction whose worker is gone has written, if anything. */
  leftBehind: backgroundJob(z.object({ folder: userPath }), shape<Unfinished | undefined>()),
  /** Gives what the user has added or changed since, which stays. */
  rollBack: job(z.object({ folder: userPath }), shape<NoticeSample>()),
  keepFiles: job(z.object({ folder: userPath })),
};
