import type { AwkwardNames, Preservable } from './extraction-outlook.js';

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

/** What would be extracted. */
export interface SelectionSummary {
  readonly entries: number;
  readonly contentBytes: number;
  /** Entries with a security error. */
  readonly unsafe: number;
  /** Symbolic and hard links. */
  readonly links: number;
  /** The only top-level name, once the folders above the selection are left out. */
  readonly root: { readonly name: string; readonly isFolder: boolean } | undefined;
  /** This is what `root` becomes once the unsafe entries are left out. */
  readonly safeRoot: SelectionSummary['root'];
  readonly awkwardNames: AwkwardNames;
  readonly preservables: readonly Preservable[];
}
