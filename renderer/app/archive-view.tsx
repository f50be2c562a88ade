import { FileQuestion, FileX, PackageOpen, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { isDamage, type Failure } from '../../shared/failure.js';
import type { ArchiveStatus } from '../../shared/ipc/browse-calls.js';
import type { OpenArchive } from '../../shared/ipc/window-calls.js';
import { Browser } from '../features/browser/index.js';
import { addToNewArchive } from '../features/create/index.js';
import { Extract } from '../features/extract/index.js';
import { Inspector } from '../features/inspector/index.js';
import { Report, ArchiveVerdicts } from '../features/report/index.js';
import { Search } from '../features/search/index.js';
import { StackBar } from '../features/stack/index.js';
import { CommandButton } from '../state/command-controls.js';
import { useCommand } from '../state/commands.js';
import { hasUnsaved, useEdits } from '../state/edits.js';
import { leaveNested } from '../state/nested-archives.js';
import { reloadArchive } from '../state/open-archives.js';
import { BodyWithResults } from '../state/results-panel.js';
import { isUnreadable, useWindow } from '../state/window.js';
import { Button } from '../ui/button.js';
import { EmptyState } from '../ui/empty-state.js';
import { ArchiveBanners, SalvageButton } from './archive-banners.js';
import { ArchiveHeading } from './archive-heading.js';
import { FaultBoundary } from './fault-boundary.js';
import { Toolbar } from './toolbar.js';
import { Tools } from './tools.js';

/** Shows the window while it has an archive, in whatever state that is. */
export function ArchiveView({ archive }: { archive: OpenArchive }): ReactNode {
  const fault = useWindow((state) => state.fault);
  const unreadable = useWindow(({ status }) => (isUnreadable(status) ? status : undefined));
  const generation = useWindow(({ status }) => status?.generation ?? 0);
  const browsing = fault === undefined && unreadable === undefined;
  // Reloading a file that is gone would only lose its listing.
  const isMissing = useWindow(({ status }) => status?.diskChange?.type === 'missing');
  useCommand('reload', reloadArchive, !isMissing || !browsing);
  return (
    <>
      <header>
        <Toolbar browsing={browsing} />
        <StatusHeader archive={archive} browsing={browsing} />
      </header>
      <main key={generation} className="fill">
        {fault ? (
          <EmptyState
            icon={Unplug}
            title="Tarsier stopped reading this archive"
            actions={<CommandButton command="reload" variant="primary" />}
          >
            <p role="alert">{fault.message}</p>
          </EmptyState>
        ) : unreadable?.failure ? (
          <Unreadable archive={archive} status={unreadable} failure={unreadable.failure} />
        ) : (
          <FaultBoundary>
            <BodyWithResults>
              <Entries />
            </BodyWithResults>
            <Tools />
            <EntryTools />
          </FaultBoundary>
        )}
      </main>
      <Search enabled={browsing} />
    </>
  );
}

// The status changes ten times a second during a scan. Only the parts below follow it, so that the
// tree is not drawn again each time.

function StatusHeader({
  archive,
  browsing,
}: {
  archive: OpenArchive;
  browsing: boolean;
}): ReactNode {
  const status = useWindow((state) => state.status);
  return (
    <>
      <ArchiveHeading archive={archive} status={browsing ? status : undefined} />
      {browsing && <ArchiveVerdicts status={status} />}
      {status?.stack && <StackBar stack={status.stack} />}
      {browsing && status && <ArchiveBanners status={status} />}
    </>
  );
}

function Entries(): ReactNode {
  const isEmpty = useWindow(({ status }) => status?.phase === 'done' && status.entries === 0);
  const isEdited = useEdits(hasUnsaved);
  const isSound = useWindow(({ status }) => status?.warnings.length === 0);
  if (!isEmpty || isEdited) return <Browser inspector={<Inspector />} />;
  return (
    <EmptyState icon={PackageOpen} title="This archive is empty">
      {isSound ? 'It is a valid archive with no entries.' : 'Nothing in it can be read.'}
    </EmptyState>
  );
}

function EntryTools(): ReactNode {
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
  const damage = status.lacksPart ? 'This archive is not all there' : 'This archive is damaged';
  const title = isDamage(failure) ? damage : 'This file cannot be opened';
  return (
    <EmptyState
      icon={isOtherFile ? FileQuestion : FileX}
      title={title}
      actions={
        <>
          {status.lacksPart && <CommandButton command="reload" variant="primary" />}
          <SalvageButton failure={failure} status={status} />
          {isOtherFile && !isNested && (
            <Button
              onClick={() =>
                addToNewArchive([{ path: archive.path, name: archive.name, isFolder: false }])
              }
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
