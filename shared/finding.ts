import { visibleJson } from './visible-text.js';

export type Severity = 'error' | 'warning' | 'note';

export type CheckName = 'security' | 'tarbomb' | 'portability';

/** Something a check has to say about an archive. */
export interface Finding {
  /** `security`, `tarbomb`, `portability`, or the name of a custom check. */
  readonly check: string;
  readonly code: string;
  readonly severity: Severity;
  /** The entry's name as text; empty for a finding about the whole archive. */
  readonly path: string;
  /** What would go wrong. */
  readonly message: string;
  /** What to do about it. */
  readonly advice?: string;
  /** The entry's position in the archive, from 0. */
  readonly entryIndex?: number;
}

/** A name that no file can have is an error, but puts nothing at risk: it is changed, or left out. */
export function isOnlyBadName({ code }: Pick<Finding, 'code'>): boolean {
  return code === 'invalid-name';
}

/** One line, as `tarsier check --json` prints it and an exported report holds it. */
export function findingJson({ check, code, severity, path, message, advice }: Finding): string {
  return visibleJson({ check, code, severity, path, message, advice });
}

/** All the findings that share a code and a severity. */
export interface FindingGroup {
  readonly check: string;
  readonly code: string;
  readonly severity: Severity;
  /** A heading for them, from the engine's `titleOf`. */
  readonly title: string;
  readonly count: number;
}

export interface SampledGroup extends FindingGroup {
  /** The first few. */
  readonly samples: readonly Finding[];
}
