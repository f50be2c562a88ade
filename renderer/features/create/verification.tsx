// Checks a new archive against what it was made from, so that the originals can be deleted in
// peace.
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { describeFields, type Difference } from '../../../shared/difference.js';
import { countOf } from '../../../shared/format.js';
import type { Verified } from '../../../shared/ipc/create-calls.js';
import type { Payload } from '../../../shared/ipc/map.js';
import { quoted } from '../../../shared/visible-text.js';
import { announce, announceSaved } from '../../state/announcements.js';
import { dismissSummary } from '../../state/job-summaries.js';
import { runJob } from '../../state/jobs.js';
import { Button } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';
import { NoticeGroups, PathGroup, PathList } from '../../ui/path-list.js';

const useMismatch = create<{ found?: (Verified & { name: string }) | undefined }>(() => ({}));

export async function verifyArchive(
  name: string,
  request: Payload<'verifyArchive'>,
): Promise<void> {
  dismissSummary();
  announce(undefined);
  const verified = await runJob('Verifying', 'verifyArchive', request);
  if (verified.count > 0 || verified.notices.first.length > 0)
    useMismatch.setState({ found: { ...verified, name } });
  else announceSaved(`${quoted(name)} matches the originals.`, request.archive);
}

function messageOf(difference: Difference): string {
  if (difference.change === 'changed') return `It has changed (${describeFields(difference)}).`;
  return difference.change === 'added' ? 'It is not in the archive.' : 'It is no longer on disk.';
}

/** Shows how the archive differs, whenever a check has found that it does. */
export function MismatchDialog(): ReactNode {
  const found = useMismatch((store) => store.found);
  if (found === undefined) return null;
  const { name, count, differences, notices } = found;
  const close = (): void => useMismatch.setState({ found: undefined });
  return (
    <Dialog
      title="Keep the Originals"
      onClose={close}
      actions={
        <Button variant="primary" onClick={close}>
          Done
        </Button>
      }
    >
      <p className="selectable">
        {count > 0
          ? `${quoted(name)} differs from the originals in ${countOf(count, 'place')}.`
          : `All that ${quoted(name)} holds matches the originals, but some of them were left out.`}
      </p>
      <PathList label="Differences">
        {count > 0 && (
          <PathGroup
            heading="Different"
            count={count}
            items={differences.map((each) => ({ path: each.path, message: messageOf(each) }))}
          />
        )}
        <NoticeGroups notices={notices} />
      </PathList>
    </Dialog>
  );
}
