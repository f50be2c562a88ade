import { z } from 'zod';
import { mainCall, shape } from './signature.js';
import { userPath } from './user-path.js';
import type { RecentFile } from './window-calls.js';

/** A dialog offers to write in these folders. */
export interface Locations {
  /**
   * This folder holds `beside`. It has not been given to the page, so a request leaves it unnamed.
   */
  readonly beside: RecentFile | undefined;
  /** The chosen folder comes first, and then those used lately that are still there. */
  readonly others: readonly RecentFile[];
}

export const locationCalls = {
  locations: mainCall(
    z.object({ beside: userPath.optional(), chosen: userPath.optional() }),
    shape<Locations>(),
  ),
  rememberLocation: mainCall(z.object({ folder: userPath })),
};
