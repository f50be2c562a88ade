import { FileQuestion, FileX, PackageOpen, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { isDamage, type Failure } from '../../shared/failure.js';
import type { ArchiveStatus } from '../../shared/ipc/browse-calls.js';
import type { OpenArchive } from '../../shared/ipc/window-calls.js';
import { evidenceOf, type Evidence } from '../../shared/verdict.js';
import { Browser } from '../browser/browser.js';
import { leaveNested } from '../browser/nesting.js';
import { addToNewArchive } from '../create/create-store.js';
import { hasUnsaved, useEdits } from '../edit/edit-store.js';
import { Extract } from '../extract/extract.js';
import { useQuery } from '../ipc/use-query.js';
import { hideReport, showReport, useReport } from '../report/report-store.js';
import { Report } from '../report/report.js';
import { Verdicts } from '../report/verdicts.js';
import { Tools } from '../tools.js';
import { Button } from '../ui/button.js';
import { EmptyState } from '../ui/empty-state.js';
import { ArchiveHeading } from './archive-heading.js';
import { ArchiveNotices, SalvageButton } from './archive-notices.js';
import { CommandButton } from './command-controls.js';
import { useCommand } from './commands.js';
import { FaultBoundary } from './fault-boundary.js';
import { reloadArchive } from './open-archives.js';
import { BodyWithResults } from './results-panel.js';
import { Toolbar } from './toolbar.js';
import { isUnreadable, useWindow } from './window-store.js';

const NOTHING_YET: Evidence = { findings: [], coverage: 'running' };

/** The window while it has an archive, in whatever state that is. */
export function ArchiveView({ archive }: { archive: OpenArchive }): ReactNode {
  const lost = useWindow((state) => state.lost);
  const unreadable = useWindow(({ status }) => (isUnreadable(status) ? status : undefined));
  const generation = useWindow(({ status }) => status?.generation ?? 0);
  const browsing = lost === undefined && unreadable === undefined;
  useCommand('reload', reloadArchive);
  return (
    <>
      <header>
        <Toolbar browsing={browsing} />
        <Summary archive={archive} browsing={browsing} />
      </header>
      <main key={generation} className="fill">
        {lost ? (
          <EmptyState
            icon={Unplug}
            title="Tarsier stopped reading this archive"
            actions={<CommandButton command="reload" variant="primary" />}
          >
            <p role="alert">{lost.message}</p>
          </EmptyState>
        ) : unreadable?.failure ? (
          <Unreadable archive={archive} status={unreadable} failure={unreadable.failure} />
        ) : (
          <FaultBoundary>
            <BodyWithResults>
              <Entries />
            </BodyWithResults>
            <Tools />
            <Actions />
          </FaultBoundary>
        )}
      </main>
    </>
  );
}

// The status changes ten times a second during a scan. Only the parts below follow it, so that the
// tree is not drawn again each time.

function Summary({ archive, browsing }: { archive: OpenArchive; browsing: boolean }): ReactNode {
  const status = useWindow((state) => state.status);
  const current = useReport(({ view }) => view?.check);
  const isDone = browsing && status?.phase === 'done';
  const root = useQuery('summarizeSelection', isDone ? {} : null, status?.generation).value?.root;
  const isEmpty = isDone && status.entries === 0;
  return (
    <>
      <ArchiveHeading archive={archive} status={browsing ? status : undefined} />
      {browsing && !isEmpty && (
        <Verdicts
          evidence={
            status ? { ...evidenceOf(status), loneFile: root?.isFolder === false } : NOTHING_YET
          }
          current={current}
          onChoose={(check) => {
            if (check === current) hideReport();
            else showReport(check);
          }}
        />
      )}
      {browsing && status && <ArchiveNotices status={status} />}
    </>
  );
}

function Entries(): ReactNode {
  const isEmpty = useWindow(({ status }) => status?.phase === 'done' && status.entries === 0);
  const isEdited = useEdits(hasUnsaved);
  if (!isEmpty || isEdited) return <Browser />;
  return (
    <EmptyState icon={PackageOpen} title="This archive is empty">
      It is a valid tar archive with no entries.
    </EmptyState>
  );
}

function Actions(): ReactNode {
  const status = useWindow((state) => state.status);
  if (status === undefined || status.entries === 0) return null;
  return (
    <>
      <Report status={status} />
      <Extract status={status} />
    </>
  );
}

interface UnreadableProps {
  readonly archive: OpenArchive;
  readonly status: ArchiveStatus;
  readonly failure: Failure;
}

function Unreadable({ archive, status, failure }: UnreadableProps): ReactNode {
  const isOtherFile = failure.code === 'not-tar';
  const isNested = status.trail.length > 1;
  const title = isDamage(failure) ? 'This archive is damaged' : 'This file cannot be opened';
  return (
    <EmptyState
      icon={isOtherFile ? FileQuestion : FileX}
      title={title}
      actions={
        <>
          <SalvageButton failure={failure} status={status} />
          {isOtherFile && !isNested && (
            <Button
              onClick={() => {
                addToNewArchive([{ path: archive.path, name: archive.name, isFolder: false }]);
              }}
            >
              Pack It into an Archive…
            </Button>
          )}
          {isNested ? (
            <Button onClick={() => leaveNested(status.trail.length - 2)}>Go Back</Button>
          ) : (
            <CommandButton command="open">Open Another…</CommandButton>
          )}
        </>
      }
    >
      <p role="alert">{failure.message}</p>
    </EmptyState>
  );
}
