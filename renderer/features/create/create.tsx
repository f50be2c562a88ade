import './create.css';
import { useState, type ReactNode } from 'react';
import type { CheckName } from '../../../shared/finding.js';
import { countOf } from '../../../shared/format.js';
import type { ArchivePlan, Contents } from '../../../shared/ipc/create-calls.js';
import { groupsOf } from '../../../shared/verdict.js';
import { quoted } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { useQuery } from '../../ipc/use-query.js';
import { perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { claimDrop } from '../../state/drops.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { attemptJob } from '../../state/jobs.js';
import { openArchives } from '../../state/open-archives.js';
import { Banner } from '../../ui/banner.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { NoticeList, PathGroup, PathList } from '../../ui/path-list.js';
import { ToneIcon } from '../../ui/tone-icon.js';
import { useSettled } from '../../ui/use-settled.js';
import { Verdicts } from '../../ui/verdicts.js';
import { CreateOptions } from './create-options.js';
import {
  addToNewArchive,
  changeDraft,
  clashingNames,
  contentsOf,
  discardDraft,
  suggestedFileName,
  useDraft,
  type Draft,
} from './draft.js';
import { ItemList } from './item-list.js';

/** Shows the New Archive dialog, whenever there is a draft. */
export function Create(): ReactNode {
  const draft = useDraft((store) => store.draft);
  useCommand('new', () => {
    addToNewArchive([]);
  });
  return draft && <CreateDialog draft={draft} />;
}

function CreateDialog({ draft }: { draft: Draft }): ReactNode {
  const contents = contentsOf(draft);
  // Each plan walks every folder, so none is made for a pattern that is still being typed.
  const settled = useSettled(draft);
  const planned = useQuery('planArchive', (contents && contentsOf(settled)) ?? null);
  const isCurrent = JSON.stringify(contents) === JSON.stringify(contentsOf(settled));
  const plan = planned.loading || !isCurrent ? undefined : planned.value;
  const [explained, setExplained] = useState<CheckName>();
  const [clash] = clashingNames(draft);
  const failure = draft.failure ?? planned.failure;

  return (
    <Dialog
      title="New Archive"
      wide
      onClose={discardDraft}
      onSubmit={() => {
        if (contents) perform(write(draft, contents, plan));
      }}
      onDragOver={(event) =>
        claimDrop(event, { label: 'Drop to add to the new archive', onDrop: addToNewArchive })
      }
      actions={
        <SubmitOrCancel
          label="Create…"
          disabled={!contents || plan?.total.entries === 0}
          onCancel={discardDraft}
        />
      }
    >
      <div className="create">
        <div className="create-contents">
          <ItemList draft={draft} plan={plan} counted={planned.progress?.entries} />
          {plan && explained && <PlanFindings plan={plan} check={explained} />}
          {plan && !explained && <NoticeList label="Left out" notices={plan.notices} />}
        </div>
        <CreateOptions draft={draft} />
      </div>
      {clash !== undefined && (
        <Banner tone="error">
          More than one item is named {quoted(clash)}. Remove or rename all but one.
        </Banner>
      )}
      {failure && <Banner tone="error">{failure.message}</Banner>}
      {contents && !failure && (
        <Verdicts
          evidence={{
            findings: plan?.findings ?? [],
            coverage: plan ? 'complete' : 'running',
            loneFile: contents.root === undefined && draft.items.every((item) => !item.isFolder),
          }}
          current={explained}
          onChoose={(check) => setExplained(check === explained ? undefined : check)}
        />
      )}
    </Dialog>
  );
}

function PlanFindings({ plan, check }: { plan: ArchivePlan; check: CheckName }): ReactNode {
  const groups = groupsOf(check, plan.findings);
  return (
    <PathList label="Findings">
      {groups.length === 0 && <span className="muted">Nothing found.</span>}
      {groups.map(({ title, severity, count, samples }) => (
        <PathGroup
          key={title}
          heading={
            <>
              <ToneIcon tone={severity} label={severity} />
              {title}
            </>
          }
          count={count}
          items={samples}
        />
      ))}
    </PathList>
  );
}

async function write(draft: Draft, contents: Contents, plan?: ArchivePlan): Promise<void> {
  const output = await api.chooseSavePath({
    title: 'Save the Archive',
    name: suggestedFileName(draft),
    beside: contents.paths[0],
  });
  if (output === undefined) return;
  discardDraft();
  const outcome = await attemptJob('Creating', 'createArchive', {
    contents,
    output: output.path,
    reproducible: draft.reproducible,
    totalBytes: plan?.total.bytes,
    ...(draft.compression !== 'none' && { compression: draft.compression, level: draft.level }),
  });
  if (outcome.type === 'failure') {
    const { failure } = outcome;
    changeDraft({ ...draft, failure: failure.code === 'cancelled' ? undefined : failure });
    return;
  }
  const { path, name, entries, notices } = outcome.value;
  const message = `Created ${quoted(name)} with ${countOf(entries, 'entry', 'entries')}.`;
  summarizeJob({ title: 'Archive Created', message, path, notices });
  await openArchives([{ path }]);
}
