import { z } from 'zod';
import type { Layer } from '../stack.js';
import { backgroundJob, internalQuery, query, shape } from './signature.js';
import { userPath } from './user-path.js';

/** Says which tree of a stack, or of a saved container image, is shown. */
export const stackView = z.object({
  /** It is the image's file system, and not the files that it was saved as. */
  image: z.boolean(),
  tag: z.string().max(4096).optional(),
  /** It is only the layer with this number, as it is stored. */
  layer: z.int().positive().optional(),
});
export type StackView = z.infer<typeof stackView>;

export interface StackChoices {
  /** These are the names of the container images in the file. */
  readonly images: readonly string[];
  /** This is empty while an image's saved files are shown. */
  readonly layers: readonly Layer[];
}

export interface StackStatus extends StackChoices {
  readonly view: StackView;
  /** Where one layer is shown, later ones deleted so many of its entries. */
  readonly deleted: number;
  /** The scan had this to say about the stack as a whole. */
  readonly notes: readonly string[];
}

export const stackCalls = {
  /** Scans the shown archive again, for another of its trees. */
  setStackView: query(stackView),
  /**
   * Keeps one path for each archive, even if it is in parts, in their likeliest order as a stack.
   */
  distinctArchives: backgroundJob(z.object({ paths: z.array(userPath) }), shape<string[]>()),
  /** Gives the paths of all the files that make one archive with this one. */
  partsOfArchive: internalQuery(z.object({ path: z.string() }), shape<string[]>()),
};
