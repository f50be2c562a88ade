import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { NoticeSample } from '../../shared/notice-sample.js';
import { api } from '../ipc/api.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { NoticeList, Remarks } from '../ui/remarks.js';
import { announceSaved, perform } from './announcements.js';

interface Summary {
  readonly title: string;
  readonly message: string;
  /** What the job made. */
  readonly path: string;
  readonly notices: NoticeSample;
}

const useSummaries = create<{ queue: readonly Summary[] }>(() => ({ queue: [] }));

/** Tells how a job went: in a line if there is nothing more to say, and else in a dialog. */
export function summarize(summary: Summary): void {
  if (summary.notices.first.length === 0) announceSaved(summary.message, summary.path);
  else useSummaries.setState(({ queue }) => ({ queue: [...queue, summary] }));
}

function dismiss(): void {
  useSummaries.setState(({ queue }) => ({ queue: queue.slice(1) }));
}

export function SummaryDialog(): ReactNode {
  const summary = useSummaries(({ queue }) => queue[0]);
  if (summary === undefined) return null;
  return (
    <Dialog
      title={summary.title}
      onClose={dismiss}
      actions={
        <>
          <Button
            onClick={() => {
              perform(api.showInFolder({ path: summary.path }));
            }}
          >
            Show in Folder
          </Button>
          <Button variant="primary" onClick={dismiss}>
            Done
          </Button>
        </>
      }
    >
      <p className="selectable">{summary.message}</p>
      <Remarks label="What to know">
        <NoticeList notices={summary.notices} />
      </Remarks>
    </Dialog>
  );
}
