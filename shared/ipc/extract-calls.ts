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
  /** This is what the user typed for the folder or file to be made. An empty one counts as none. */
  name: z.string().optional(),
  unsafe: z.enum(UNSAFE_MODES),
  /** Without one, the whole archive. */
  selection: selection.optional(),
});

/** An extraction that stopped part way. */
export interface Unfinished {
  readonly folder: string;
  /** The file that it came from; empty if that is not known. */
  readonly archive: string;
  /** False where its record could not be kept. */
  readonly canRollBack: boolean;
  /** Whether the extraction made the folder too. */
  readonly isNewFolder: boolean;
  /** How many files, folders and links it has left there. */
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
      /** This is the path that the user was shown. If the plan has changed since, nothing is written. */
      shown: z.string().optional(),
    }),
    shape<Extraction>(),
    shape<{ folder: string }>(),
  ),
  /** Those of earlier runs, and of the command line. */
  unfinishedExtractions: backgroundJob(z.void(), shape<Unfinished[]>()),
  /** What an extraction whose worker is gone has written, if anything. */
  leftBehind: backgroundJob(z.object({ folder: userPath }), shape<Unfinished | undefined>()),
  /** Gives what the user has added or changed since, which stays. */
  rollBack: job(z.object({ folder: userPath }), shape<NoticeSample>()),
  keepFiles: job(z.object({ folder: userPath })),
};
