import './extract.css';
import { Folder } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { announce, announceSaved, perform } from '../../state/announcements.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { runJob } from '../../state/jobs.js';
import { useWindow } from '../../state/window.js';
import { Banner } from '../../ui/banner.js';
import { Button } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';
import { NoticeList } from '../../ui/path-list.js';
import {
  askAbout,
  dismissStopped,
  offerUnfinished,
  useStopped,
  type Stopped,
} from './run-extraction.js';

/** Asks what to do with the files of an extraction that failed, was cancelled or was cut off. */
export function UnfinishedExtractions(): ReactNode {
  const stopped = useStopped(({ queue }) => queue[0]);
  const isFirstWindow = useWindow((state) => state.isFirst);
  useEffect(() => {
    if (isFirstWindow) perform(offerUnfinished());
  }, [isFirstWindow]);
  return stopped && <UnfinishedDialog key={stopped.unfinished.folder} stopped={stopped} />;
}

function UnfinishedDialog({ stopped }: { stopped: Stopped }): ReactNode {
  const { failure, notices, unfinished } = stopped;
  const { archive, folder, canRollBack, isNewFolder, written } = unfinished;
  const isCancelled = failure?.code === 'cancelled';
  const close = (): void => {
    dismissStopped(stopped);
  };
  const decide = (decision: (stopped: Stopped) => Promise<void>) => (): void => {
    close();
    perform(decision(stopped));
  };
  return (
    <Dialog
      title={
        failure
          ? `Extraction ${isCancelled ? 'Cancelled' : 'Failed'}`
          : 'An Extraction Did Not Finish'
      }
      onClose={canRollBack ? decide(decideLater) : close}
      actions={
        canRollBack ? (
          <>
            <Button onClick={decide(keepFiles)}>Keep Files</Button>
            <Button variant="primary" onClick={decide(rollBack)}>
              Roll Back
            </Button>
          </>
        ) : (
          <Button variant="primary" onClick={close}>
            Close
          </Button>
        )
      }
    >
      {failure && !isCancelled && <Banner tone="error">{failure.message}</Banner>}
      {!failure && archive !== '' && <p>It was taking files out of {quoted(archive)}.</p>}
      <div className="field">
        <p>{countOf(written, 'entry was', 'entries were')} written to:</p>
        <div className="row">
          <span className="extract-destination row selectable">
            <Folder size={16} className="muted" aria-hidden />
            {visibleText(folder)}
          </span>
          <Button onClick={() => perform(api.showInFolder({ path: folder }))}>
            Show in Folder
          </Button>
        </div>
      </div>
      {notices && <NoticeList label="What to know" notices={notices} />}
      <p className="muted">
        {canRollBack &&
          'Rolling back removes what was written, and spares anything you have added or changed since. '}
        To clean up by hand, {isNewFolder ? 'delete that folder' : 'empty that folder'}: nothing was
        written anywhere else.
      </p>
    </Dialog>
  );
}

async function rollBack({ unfinished: { folder } }: Stopped): Promise<void> {
  const kept = await runJob('Rolling back', 'rollBack', { folder });
  const message = 'Rolled back: what the extraction wrote has been removed.';
  if (kept.first.length === 0) announce({ tone: 'success', message });
  else summarizeJob({ title: 'Rolled Back', message, path: folder, notices: kept });
}

async function keepFiles({ unfinished: { folder } }: Stopped): Promise<void> {
  await api.keepFiles({ folder });
  announceSaved(`Kept the files in ${quoted(folder)}.`, folder);
}

/** Escape decides nothing: the record stays, and the next launch asks again. */
async function decideLater(stopped: Stopped): Promise<void> {
  const run = (): void => {
    announce(undefined);
    askAbout(stopped);
  };
  const message = `The extraction into ${quoted(stopped.unfinished.folder)} is unfinished.`;
  announce({ tone: 'warning', message, actions: [{ label: 'Decide…', run }] });
}
