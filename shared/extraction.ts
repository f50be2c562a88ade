import type { AwkwardNames, Preservable } from './extraction-outlook.js';

export const UNSAFE_MODES = ['stop', 'skip', 'contain'] as const;

/**
 * Says what becomes of entries with a security error. `contain` drops a leading root and makes
 * outward symlinks as stored, and skips the rest. None of them writes outside the destination.
 */
export type UnsafeMode = (typeof UNSAFE_MODES)[number];

export const LINK_MODES = ['keep', 'copy'] as const;

export type LinkMode = (typeof LINK_MODES)[number];

/**
 * Describes an extraction that failed, was cancelled or was killed, and can still be rolled back.
 */
export interface PendingRollback {
  readonly folder: string;
  /** The name is empty where the entries came from a stream. */
  readonly archive: string;
  /** The time is in milliseconds since 1970. */
  readonly startedAt: number;
}

export interface RolledBack {
  /** Counts files, links and folders alike. */
  readonly removed: number;
  /** These paths, relative to the folder, stay because they were added or changed since. */
  readonly kept: readonly string[];
}

/** Sums up what would be extracted. */
export interface SelectionSummary {
  readonly entries: number;
  readonly contentBytes: number;
  /** Counts the entries with a security error. */
  readonly unsafe: number;
  /** Counts both symbolic and hard links. */
  readonly links: number;
  /** Gives the only top-level name, once the folders above the selection are left out. */
  readonly root: { readonly name: string; readonly isFolder: boolean } | undefined;
  /** `root` becomes this once the unsafe entries are left out. */
  readonly safeRoot: SelectionSummary['root'];
  readonly awkwardNames: AwkwardNames;
  readonly preservables: readonly Preservable[];
}
