import { useState, type ReactNode } from 'react';
import { countOf, formatCount } from '../../shared/format.js';
import type { DiskChange } from '../../shared/ipc/browse-calls.js';
import { perform } from '../state/announcements.js';
import { CommandButton } from '../state/command-controls.js';
import { hasUnsaved, useEdits } from '../state/edits.js';
import { locateArchive } from '../state/open-archives.js';
import { Banner } from '../ui/banner.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { NoticeList } from '../ui/path-list.js';

/** Says what has become of the archive's file, and of the unsaved changes to it. */
export function DiskBanners({ change }: { change: DiskChange | undefined }): ReactNode {
  const isEdited = useEdits(hasUnsaved);
  const isSaving = useEdits((edits) => edits.isSaving);
  if (change === undefined) return <ReplayBanner />;
  // Saving is itself a change on disk.
  if (isSaving) return null;

  const locate = <Button onClick={() => perform(locateArchive())}>Locate…</Button>;
  switch (change.type) {
    case 'checking':
      return (
        <Banner tone="note">
          This archive’s file has been written to. Checking what has changed…
        </Banner>
      );
    case 'changed':
      return (
        <Banner tone="warning" actions={<CommandButton command="reload" />}>
          This archive has changed on disk since it was opened.
        </Banner>
      );
    case 'missing':
      return (
        <Banner tone="warning" actions={locate}>
          This archive has been moved or deleted.{' '}
          {isEdited
            ? 'Your changes are kept, and can be saved once it is found.'
            : 'This is what it held.'}
        </Banner>
      );
    case 'unreadable':
      return (
        <Banner tone="warning" actions={locate}>
          This archive has changed on disk, and cannot be read now. {change.failure.message}
          {isEdited && ' Your changes are kept until it can, or until you locate another copy.'}
        </Banner>
      );
  }
}

function ReplayBanner(): ReactNode {
  const dropped = useEdits((edits) => edits.dropped);
  const [isListed, setListed] = useState(false);
  if (dropped === undefined) return null;
  const count = dropped.counts.skipped;
  const close = (): void => setListed(false);
  return (
    <>
      <Banner
        tone={count === 0 ? 'note' : 'warning'}
        actions={count > 0 && <Button onClick={() => setListed(true)}>Show Which</Button>}
        onDismiss={() => useEdits.setState({ dropped: undefined })}
      >
        This archive has changed on disk. Your changes were made again on the new version
        {count === 0
          ? '.'
          : `, except for ${formatCount(count)} that no longer ${count === 1 ? 'applies' : 'apply'}.`}
      </Banner>
      {isListed && (
        <Dialog
          title="Changes That No Longer Apply"
          onClose={close}
          actions={
            <Button variant="primary" onClick={close}>
              Done
            </Button>
          }
        >
          <NoticeList label={countOf(count, 'change')} notices={dropped} />
        </Dialog>
      )}
    </>
  );
}
