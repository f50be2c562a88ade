import type { Finding, SampledGroup } from '../../../shared/finding.js';
import { titleOf } from './all-checks.js';

/** Counts findings by kind, and keeps only the first few of each. */
export class FindingTally {
  private readonly byKind = new Map<string, SampledGroup & { count: number; samples: Finding[] }>();

  constructor(private readonly sampleSize = 1) {}

  get groups(): SampledGroup[] {
    return [...this.byKind.values()];
  }

  /** Counts a finding, and says whether it is among the samples. */
  add(finding: Finding): boolean {
    const { check, code, severity } = finding;
    const key = `${code} ${severity}`;
    let group = this.byKind.get(key);
    group ??= { check, code, severity, title: titleOf(finding), count: 0, samples: [] };
    this.byKind.set(key, group);
    if (++group.count > this.sampleSize) return false;
    group.samples.push(finding);
    return true;
  }
}
