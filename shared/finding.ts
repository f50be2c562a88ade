import { visibleJson } from './visible-text.js';

export type Severity = 'error' | 'warning' | 'note';

export type CheckName = 'security' | 'tarbomb' | 'portability';

/** A finding is something that a check has to say about an archive. */
export interface Finding {
  /** The check is `security`, `tarbomb`, `portability`, or a custom one's name. */
  readonly check: string;
  readonly code: string;
  readonly severity: Severity;
  /** Gives the entry's name as text. It is empty for a finding about the whole archive. */
  readonly path: string;
  /** Says what would go wrong. */
  readonly message: string;
  /** Says what to do about it. */
  readonly advice?: string;
  /** Gives the entry's position in the archive, from 0. */
  readonly entryIndex?: number;
}

/**
 * A name that no file can have is an error, but puts nothing at risk: it is changed, or left out.
 */
export function isOnlyBadName({ code }: Pick<Finding, 'code'>): boolean {
  return code === 'invalid-name';
}

/**
 * Gives a finding as one line, as `tarsier check --json` prints it and an exported report holds it.
 */
export function findingJson({ check, code, severity, path, message, advice }: Finding): string {
  return visibleJson({ check, code, severity, path, message, advice });
}

/** Stands for all the findings that share a code and a severity. */
export interface FindingGroup {
  readonly check: string;
  readonly code: string;
  readonly severity: Severity;
  /** The heading for the findings comes from the engine's `titleOf`. */
  readonly title: string;
  readonly count: number;
}

export interface SampledGroup extends FindingGroup {
  /** Holds the first few findings. */
  readonly samples: readonly Finding[];
}
