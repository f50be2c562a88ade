import { countOf } from '../../../shared/format.js';
import type { Contents } from '../../../shared/ipc/create-calls.js';
import { keepsEverything } from '../../../shared/output-name.js';
import { quoted } from '../../../shared/visible-text.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { attemptJob } from '../../state/jobs.js';
import { rememberLocation } from '../../state/locations.js';
import { openArchives } from '../../state/open-archives.js';
import { useWindow } from '../../state/window.js';
import { inParts, levelFor } from '../../ui/format-fields.js';
import { changeDraft, discardDraft, fileName, formatOf, type Draft } from './draft.js';
import { verifyArchive } from './verification.js';

/**
 * Writes the archive, and shows it in an empty window. After a failure or a cancel, the draft comes
 * back.
 */
export async function writeDraft(
  draft: Draft,
  contents: Contents,
  options: { totalBytes: number | undefined; replace: boolean; keepGoing: boolean },
): Promise<void> {
  const { folder, split, reproducible } = draft;
  const name = fileName(draft);
  discardDraft();
  const outcome = await attemptJob('Creating', 'createArchive', {
    contents,
    folder,
    name,
    level: levelFor(formatOf(draft), draft.level),
    split,
    reproducible,
    ...options,
  });
  if (outcome.type === 'failure') {
    const { failure } = outcome;
    changeDraft({ ...draft, failure: failure.code === 'cancelled' ? undefined : failure });
    return;
  }
  if (outcome.value.type === 'taken') {
    changeDraft({ ...draft, failure: undefined, taken: outcome.value });
    return;
  }
  if (outcome.value.type === 'unreadable') {
    changeDraft({ ...draft, failure: outcome.value.failure, mayGoOn: true });
    return;
  }
  const { path, parts, entries, notices } = outcome.value;
  rememberLocation(folder);
  const message = `Created ${quoted(name)} with ${countOf(entries, 'entry', 'entries')}${inParts(split, parts)}.`;
  const owners = contents.preserve && keepsEverything(formatOf(draft));
  const request = { archive: path, contents, owners, times: owners && !reproducible };
  const next = { label: 'Verify', run: () => verifyArchive(name, request) };
  // A new window would cover this one's summary.
  const canOpen = useWindow.getState().archive !== undefined;
  summarizeJob({ title: 'Archive Created', message, path, next, canOpen, notices });
  if (!canOpen) await openArchives([{ path }]);
}
