import type { ReactNode } from 'react';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import { evidenceOf, type Evidence } from '../../../shared/verdict.js';
import { hideReport, showReport, useReport } from '../../state/report.js';
import { Verdicts } from '../../ui/verdicts.js';

const NOTHING_YET: Evidence = { findings: [], coverage: 'running' };

/** Shows the open archive's verdicts, each of which opens or closes its part of the report. */
export function ArchiveVerdicts({ status }: { status: ArchiveStatus | undefined }): ReactNode {
  const current = useReport(({ view }) => view?.check);
  if (status?.phase === 'done' && status.entries === 0) return null;
  return (
    <Verdicts
      evidence={status ? evidenceOf(status) : NOTHING_YET}
      current={current}
      onChoose={(check) => (check === current ? hideReport() : showReport(check))}
    />
  );
}
