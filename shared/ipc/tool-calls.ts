import { z } from 'zod';
import type { Difference, LineDiff } from '../difference.js';
import type { Edit } from '../edit.js';
import type { NoticeSample } from '../notice-sample.js';
import type { Notice } from '../notice.js';
import { selection } from './browse-calls.js';
import type { NameTaken } from './create-calls.js';
import { backgroundJob, internalQuery, job, query, shape } from './signature.js';
import { userPath } from './user-path.js';

const whole = z.int().nonnegative();

/** Holds a line that matches, cut down to the match and what stands around it. */
export interface FoundLine {
  readonly line: number;
  readonly before: string;
  readonly match: string;
  readonly after: string;
}

/** Holds some of one file's matches. */
export interface Found {
  /** These entries lead to the file, one for each archive on the way. */
  readonly entries: readonly number[];
  readonly path: string;
  /** A file that is not text has no lines. */
  readonly lines: readonly FoundLine[] | undefined;
}

const sides = z.object({
  /** The other side is an archive or a folder. */
  other: userPath,
  /** Says whether `other` is the earlier side, and the window's archive the later. */
  otherFirst: z.boolean(),
});

export type Sides = z.infer<typeof sides>;

export interface Compared {
  /** The counts cover all differences, which may be more than were streamed. */
  readonly counts: Readonly<Record<Difference['change'], number>>;
  /** Names the top-level folders that were lined up. A side that needed none has an empty name. */
  readonly roots: readonly [string, string];
  readonly notices: NoticeSample;
}

const fileVersion = z.object({
  size: whole,
  content: z.object({ entry: whole, path: z.string() }).optional(),
});

/** Lists what the user can ask of the tree. Each request is one step to undo. */
const editRequest = z.discriminatedUnion('type', [
  z.object({ type: z.literal('add'), folder: whole, paths: z.array(userPath) }),
  z.object({ type: z.literal('newFolder'), folder: whole, name: z.string() }),
  z.object({ type: z.literal('delete'), selection }),
  z.object({ type: z.literal('rename'), node: whole, name: z.string() }),
  /** The rows move into a node, or into a path, which need not exist yet. */
  z.object({ type: z.literal('move'), selection, folder: z.union([whole, z.string()]) }),
  z.object({ type: z.enum(['undo', 'redo', 'discard']) }),
]);

export type EditRequest = z.infer<typeof editRequest>;

/** Sums up the changes that wait to be saved. */
export interface Staged {
  readonly counts: Readonly<Record<'added' | 'replaced' | 'renamed' | 'moved' | 'deleted', number>>;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
}

/**
 * Says what is left of the unsaved changes, once they have been made again on a changed archive.
 */
export interface Replayed {
  readonly staged: Staged;
  /** Each of these no longer applies. */
  readonly dropped: NoticeSample;
}

/** Describes an archive that a job has written. */
export interface Written {
  readonly path: string;
  readonly name: string;
  readonly notices: NoticeSample;
}

/** These calls search, compare, edit and convert the archive that the window shows. */
export const toolCalls = {
  /** Stops early where there are more matches than anyone would read. */
  searchContents: job(
    z.object({
      pattern: z.string().min(1),
      fixed: z.boolean(),
      ignoreCase: z.boolean(),
      nested: z.boolean().default(false),
    }),
    shape<{ isComplete: boolean; passedOver: number; notices: NoticeSample }>(),
    shape<Found>(),
  ),
  compare: job(
    sides.extend({
      times: z.boolean(),
      owners: z.boolean(),
      modes: z.boolean(),
      xattrs: z.boolean().optional(),
    }),
    shape<Compared>(),
    shape<Difference>(),
  ),
  diffLines: backgroundJob(
    sides.extend({ before: fileVersion.optional(), after: fileVersion.optional() }),
    shape<LineDiff | undefined>(),
  ),
  /** Changes the tree, and not yet the file. It gives a node that shows what was done. */
  stageEdit: query(
    // The generation is that of the scan whose nodes the request names.
    editRequest.and(z.object({ generation: whole.optional() })),
    shape<Staged & { node: number | undefined; notices: NoticeSample }>(),
  ),
  stagedEdits: internalQuery(z.void(), shape<readonly Edit[]>()),
  /** Without a path, this saves over the archive itself. */
  saveEdits: job(z.object({ saveAs: userPath.optional() }), shape<Written>()),
  planPortableCopy: backgroundJob(z.void(), shape<Notice[]>()),
  /** Lists what a zip cannot hold of the archive. */
  planZipCopy: backgroundJob(z.void(), shape<Notice[]>()),
  /** The output's name decides the compression. */
  convertArchive: job(
    z.object({
      output: userPath,
      level: z.int().optional(),
      split: z.int().positive().optional(),
      portable: z.boolean(),
      /** The user has agreed to replace the parts of that name. */
      replace: z.boolean().optional(),
    }),
    shape<(Written & { type: 'saved'; parts: number }) | NameTaken>(),
  ),
};

export const toolEvents = {
  /** It comes just after the status of the new scan. */
  editsReplayed: shape<Replayed>(),
};
