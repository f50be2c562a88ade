import { countOf } from '../../../shared/format.js';
import type { Contents } from '../../../shared/ipc/create-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { attemptJob } from '../../state/jobs.js';
import { rememberLocation } from '../../state/locations.js';
import { openArchives } from '../../state/open-archives.js';
import { levelFor } from '../../ui/format-fields.js';
import { changeDraft, discardDraft, fileName, formatOf, type Draft } from './draft.js';

/** Writes the archive and opens it. After a failure or a cancel, the draft comes back. */
export async function writeDraft(
  draft: Draft,
  contents: Contents,
  options: { totalBytes: number | undefined; replace: boolean },
): Promise<void> {
  const { folder, reproducible } = draft;
  const name = fileName(draft);
  discardDraft();
  const outcome = await attemptJob('Creating', 'createArchive', {
    contents,
    folder,
    name,
    level: levelFor(formatOf(draft), draft.level),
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
  const { path, entries, notices } = outcome.value;
  rememberLocation(folder);
  const message = `Created ${quoted(name)} with ${countOf(entries, 'entry', 'entries')}.`;
  summarizeJob({ title: 'Archive Created', message, path, notices });
  await openArchives([{ path }]);
}
