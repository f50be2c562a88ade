import { create } from 'zustand';
import type { CheckName, FindingGroup } from '../../shared/finding.js';

interface ReportView {
  readonly check: CheckName;
  /** While this is undefined, the check's gravest group is shown. */
  readonly group: string | undefined;
}

/** Holds the part of the report that is showing, if any. */
export const useReport = create<{ view?: ReportView | undefined }>(() => ({}));

export function groupKey({ code, severity }: FindingGroup): string {
  return `${code} ${severity}`;
}

export function showReport(check: CheckName, group?: FindingGroup): void {
  useReport.setState({ view: { check, group: group && groupKey(group) } });
}

export function hideReport(): void {
  useReport.setState({ view: undefined });
}
