export const UNSAFE_MODES = ['stop', 'skip', 'contain'] as const;

/**
 * What becomes of entries with a security error. `contain` drops a leading root and makes outward
 * symlinks as stored, and skips the rest. None of them writes outside the destination.
 */
export type UnsafeMode = (typeof UNSAFE_MODES)[number];

export const LINK_MODES = ['keep', 'copy'] as const;

export type LinkMode = (typeof LINK_MODES)[number];

/** An extraction that failed, was cancelled or was killed, and can still be rolled back. */
export interface PendingRollback {
  readonly folder: string;
  /** Empty where the entries came from a stream. */
  readonly archive: string;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
}

export interface RolledBack {
  /** Files, links and folders. */
  readonly removed: number;
  /** What stays because it was added or changed since, relative to the folder. */
  readonly kept: readonly string[];
}
