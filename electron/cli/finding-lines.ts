import type { Finding } from '../../shared/finding.js';
import type { FindingGroup } from '../../shared/ipc/browse-calls.js';
import { visibleText } from '../../shared/visible-text.js';
import { titleOf } from '../engine/checks/index.js';

export function findingLine({ severity, code, path, message }: Finding): string {
  return visibleText(`${severity}: ${path === '' ? '' : `${path}: `}${message} [${code}]`);
}

export interface AdvisedGroup extends FindingGroup {
  readonly advice: string | undefined;
}

/** Counts findings by kind, and keeps none of them. */
export class FindingTally {
  private readonly byKind = new Map<string, Omit<AdvisedGroup, 'title'>>();

  get groups(): AdvisedGroup[] {
    return [...this.byKind.values()].map((kind) => ({ ...kind, title: titleOf(kind) }));
  }

  /** Says how many of this kind there now are. */
  add(finding: Finding): number {
    const { check, code, severity, advice } = finding;
    const key = `${code} ${severity}`;
    const count = (this.byKind.get(key)?.count ?? 0) + 1;
    this.byKind.set(key, { check, code, severity, advice, count });
    return count;
  }
}
