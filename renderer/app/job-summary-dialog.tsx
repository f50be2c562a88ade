import type { ReactNode } from 'react';
import { perform } from '../state/announcements.js';
import { actionsOf, dismissSummary, useSummaries } from '../state/job-summaries.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { NoticeList } from '../ui/path-list.js';

export function JobSummaryDialog(): ReactNode {
  const summary = useSummaries(({ queue }) => queue[0]);
  if (summary === undefined) return null;
  return (
    <Dialog
      title={summary.title}
      onClose={dismissSummary}
      actions={
        <>
          {actionsOf(summary).map(({ label, run }) => (
            <Button key={label} onClick={() => perform(run())}>
              {label}
            </Button>
          ))}
          <Button variant="primary" onClick={dismissSummary}>
            Done
          </Button>
        </>
      }
    >
      <p className="selectable">{summary.message}</p>
      <NoticeList label="What to know" notices={summary.notices} />
    </Dialog>
  );
}
