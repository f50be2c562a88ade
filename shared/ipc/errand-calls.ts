import { z } from 'zod';
import { mainCall, shape } from './signature.js';
import type { GivenPath } from './window-calls.js';

/** An errand is what the file manager's menu has asked a window to do. */
export type Errand =
  | { readonly type: 'create'; readonly items: readonly GivenPath[] }
  /** This is about the window's archive. `remaining` more archives wait their turn. */
  | { readonly type: 'extractHere'; readonly remaining: number };

/**
 * After `done` the window may go, after `attention` it stays, and `cancelled` also drops the rest.
 */
const ending = z.enum(['done', 'attention', 'cancelled']);

export type ExtractHereEnding = z.infer<typeof ending>;

export const errandCalls = {
  /** Each errand is handed out once, so a page that is loaded again does not repeat it. */
  takeErrands: mainCall(z.void(), shape<Errand[]>()),
  endExtractHere: mainCall(z.object({ ending })),
};

export const errandEvents = {
  errandWaiting: shape<undefined>(),
};
