import { create } from 'zustand';
import type { CheckName } from '../../shared/finding.js';
import type { FindingGroup } from '../../shared/ipc/browse-calls.js';

interface ReportView {
  readonly check: CheckName;
  /** Undefined for the check's gravest group. */
  readonly group: string | undefined;
}

/** Which part of the report is showing, if any. */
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
