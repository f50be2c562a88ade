import { type CheckName, type FindingGroup, isOnlyBadName, type Severity } from './finding.js';
import { countOf } from './format.js';
import type { ArchiveStatus } from './ipc/browse-calls.js';
import { quoted } from './visible-text.js';

export const CHECK_TITLES: Readonly<Record<CheckName, string>> = {
  security: 'Safety',
  tarbomb: 'Top-level folder',
  portability: 'Portability',
};

export const CHECK_NAMES = Object.keys(CHECK_TITLES) as CheckName[];

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

/** Gives one check's groups, the gravest first. */
export function groupsOf<G extends FindingGroup>(check: CheckName, groups: readonly G[]): G[] {
  return SEVERITIES.flatMap((severity) =>
    groups.filter((group) => group.check === check && group.severity === severity),
  );
}

/** Says how much the checks have seen. It is `partial` if they will never see the rest. */
export type Coverage = 'running' | 'partial' | 'complete';

export interface Evidence {
  readonly findings: readonly FindingGroup[];
  readonly coverage: Coverage;
  readonly expectedRoot?: string | undefined;
  /** The only top-level name is not a folder. */
  readonly loneFile?: boolean;
}

export interface Verdict {
  readonly check: CheckName;
  readonly tone: 'success' | 'warning' | 'error' | 'pending' | 'unknown';
  readonly label: string;
  /**
   * The headline is the label without its count of notes, for the window, whose report has those.
   */
  readonly headline: string;
}

export function evidenceOf(status: ArchiveStatus): Evidence {
  const { phase, lost = [], changedOnDisk, findings, expectedRoot, loneFile } = status;
  const isPartial = phase === 'failed' || lost.length > 0 || changedOnDisk;
  const coverage = isPartial ? 'partial' : phase === 'scanning' ? 'running' : 'complete';
  return { findings, coverage, expectedRoot, loneFile };
}

const SUBJECTS: Readonly<Record<CheckName, string>> = {
  security: 'safety',
  tarbomb: 'layout',
  portability: 'portability',
};

/** A fault is told as soon as it is found; a pass, only once the whole archive has been seen. */
export function verdictOf(check: CheckName, evidence: Evidence): Verdict {
  const count = (severity: Severity): number =>
    evidence.findings
      .filter((group) => group.check === check)
      .filter((group) => (isOnlyBadName(group) ? 'warning' : group.severity) === severity)
      .reduce((sum, group) => sum + group.count, 0);
  const tone = (['error', 'warning'] as const).find((severity) => count(severity) > 0);
  const verdict = (tone: Verdict['tone'], headline: string, label = headline): Verdict => ({
    check,
    tone,
    label,
    headline,
  });

  if (tone !== undefined) return verdict(tone, fault(check, tone, count(tone), evidence));
  switch (evidence.coverage) {
    case 'running':
      return verdict('pending', `Checking ${SUBJECTS[check]}…`);
    case 'partial':
      return verdict('unknown', `${CHECK_TITLES[check]} unknown`);
    case 'complete': {
      const headline = pass(check, evidence);
      const notes = check === 'portability' ? count('note') : 0;
      return verdict(
        'success',
        headline,
        notes === 0 ? headline : `${headline}, with ${countOf(notes, 'note')}`,
      );
    }
  }
}

function fault(check: CheckName, severity: Severity, count: number, evidence: Evidence): string {
  if (check === 'tarbomb') {
    const { expectedRoot } = evidence;
    return expectedRoot ? `Not all inside ${quoted(expectedRoot)}` : 'Tarbomb: no top-level folder';
  }
  if (severity === 'error') return `Unsafe: ${countOf(count, 'problem')}`;
  return countOf(count, `${SUBJECTS[check]} warning`);
}

function pass(check: CheckName, { expectedRoot, loneFile }: Evidence): string {
  switch (check) {
    case 'security':
      return 'Safe to extract';
    case 'tarbomb':
      if (expectedRoot) return `All inside ${quoted(expectedRoot)}`;
      return loneFile === true ? 'One top-level file' : 'One top-level folder';
    case 'portability':
      return 'Portable';
  }
}
