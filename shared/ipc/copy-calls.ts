import { z } from 'zod';
import type { NoticeSample } from '../notice-sample.js';
import { selection } from './browse-calls.js';
import { internalQuery, job, mainCall, query, shape } from './signature.js';
import { userPath } from './user-path.js';

/** Describes private, temporary copies of some entries, for other programs. */
export interface Copies {
  /** It holds these copies and nothing else. */
  readonly folder: string;
  /** There is one for each selected row that is not inside another, and no two share a name. */
  readonly paths: string[];
  readonly bytes: number;
  readonly notices: NoticeSample;
}

/** Says what became of a drag that was offered to the system. */
export type DragEnding =
  /** The button was already up, so no drag began. */
  | 'missed'
  | 'over'
  /** macOS does not say when a drag ends. */
  | 'unknown';

const side = z.int().min(1).max(2048);

/** It comes as bare pixels, so that the main process decodes nothing that the page has made. */
const dragImage = z.object({
  width: side,
  height: side,
  scaleFactor: z.number().positive(),
  /** Each is four bytes: blue, green, red and alpha. */
  pixels: z.instanceof(Uint8Array),
});

export type DragImage = z.infer<typeof dragImage>;

const handed = z.object({ paths: z.array(userPath).min(1), bytes: z.number().nonnegative() });

/**
 * These calls take entries out by a drag, by the clipboard, or by opening them in another program.
 */
export const copyCalls = {
  /** Streams its folder before it writes, so that what a failure leaves can be discarded. */
  copyOut: job(z.object({ selection }), shape<Copies>(), shape<{ folder: string }>()),
  /** Does the same without waiting for a new worker, or gives nothing if there is much to copy. */
  copyOutIfSmall: query(
    z.object({ selection }),
    shape<Copies | undefined>(),
    shape<{ folder: string }>(),
  ),
  /**
   * Gives the paths, as bytes, of the folders that lead to the selection and are not part of it.
   */
  foldersAbove: internalQuery(z.object({ selection }), shape<string[]>()),
  /** Removes copies that no other program has been given. */
  discardCopies: mainCall(z.object({ folder: userPath })),
  /** Hands copies to the drag that the user has begun. */
  dragCopies: mainCall(handed.extend({ image: dragImage }), shape<DragEnding>()),
  /** Puts copies on the clipboard, as a file manager does. It works on Linux only. */
  clipCopies: mainCall(handed),
  /** Opens a copy in its usual program, asking first if that could run it. */
  openCopy: mainCall(z.object({ path: userPath })),
};
