// This file says what a check is, and turns the rows of a check's table into findings.

import type { CheckName, Finding, Severity } from '../../../shared/finding.js';
import { quoted } from '../../../shared/visible-text.js';
import { type ByteString, toText } from '../base/byte-string.js';
import { TarsierError } from '../base/error.js';
import type { Ending, Header } from '../model/header.js';

/** Looks at the entries of one archive, in order. It never touches the disk. */
export interface Check {
  inspect(header: Header, index: number): readonly Finding[];
  /**
   * Gives what can only be said once all entries are known. `ending` is given for a stored archive.
   */
  finish(ending?: Ending): readonly Finding[];
}

/** Describes one kind of finding, with its wording. */
export interface FindingKind {
  readonly code: string;
  readonly severity: Severity;
  /** The title heads a group of such findings. */
  readonly title: string;
  readonly advice: string;
}

/** A rule is a row in a check's table. `test` says what would go wrong, if anything would. */
export interface Rule<Facts> extends FindingKind {
  readonly test: (facts: Facts) => string | undefined;
}

/** Names the entry that a finding is about. */
export interface Subject {
  readonly path: ByteString;
  readonly index: number;
}

export const NO_FINDINGS: readonly Finding[] = [];

export function finding(
  check: CheckName,
  kind: FindingKind,
  message: string,
  subject?: Subject,
): Finding {
  const { code, severity, advice } = kind;
  if (subject === undefined) return { check, code, severity, path: '', message, advice };
  return {
    check,
    code,
    severity,
    path: toText(subject.path),
    message,
    advice,
    entryIndex: subject.index,
  };
}

/** Makes the error for an entry that a check objects to. */
export function refusal(verb: string, { path, message }: Finding, offset?: number): TarsierError {
  const reason = message.charAt(0).toLowerCase() + message.slice(1);
  return new TarsierError('unsafe-entry', `Refused to ${verb} ${quoted(path)}: ${reason}`, {
    offset,
  });
}

export function applyRules<Facts extends Subject>(
  check: CheckName,
  rules: readonly Rule<Facts>[],
  facts: Facts,
): readonly Finding[] {
  let findings = NO_FINDINGS;
  for (const rule of rules) {
    const message = rule.test(facts);
    if (message !== undefined) findings = [...findings, finding(check, rule, message, facts)];
  }
  return findings;
}
