import './create.css';
import { useState, type ReactNode } from 'react';
import type { CheckName } from '../../../shared/finding.js';
import { countOf } from '../../../shared/format.js';
import { quoted } from '../../../shared/visible-text.js';
import { useQuery } from '../../ipc/use-query.js';
import { perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { claimDrop } from '../../state/drops.js';
import { Banner } from '../../ui/banner.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { ReplaceQuestion } from '../../ui/replace-question.js';
import { useSettled } from '../../ui/use-settled.js';
import { Verdicts } from '../../ui/verdicts.js';
import { CreateOptions } from './create-options.js';
import {
  addToNewArchive,
  changeDraft,
  clashingNames,
  contentsOf,
  discardDraft,
  hasUsableName,
  useDraft,
  type Draft,
} from './draft.js';
import { ItemList } from './item-list.js';
import { OutputFields } from './output-fields.js';
import { PlanFindings } from './plan-findings.js';
import { PlanNotices, unreadableCount } from './plan-notices.js';
import { PurposeField } from './purpose-field.js';
import { MismatchDialog } from './verification.js';
import { writeDraft } from './write-draft.js';

/** Shows the New Archive dialog, whenever there is a draft. */
export function Create(): ReactNode {
  const draft = useDraft((store) => store.draft);
  useCommand('new', () => {
    addToNewArchive([]);
  });
  return (
    <>
      {draft && <CreateDialog draft={draft} />}
      <MismatchDialog />
    </>
  );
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
  const unreadable = unreadableCount(plan);
  const keepGoing = unreadable > 0 || draft.mayGoOn === true;

  const write = (final: Draft, replace = false): void => {
    if (contents)
      perform(writeDraft(final, contents, { totalBytes: plan?.total.bytes, replace, keepGoing }));
  };
  const { taken } = draft;
  if (taken !== undefined) {
    const answered = { ...draft, taken: undefined };
    return (
      <ReplaceQuestion
        taken={taken}
        onReplace={() => write(answered, true)}
        onKeepBoth={() => write({ ...answered, name: taken.freeName })}
        onCancel={() => changeDraft(answered)}
      />
    );
  }

  return (
    <Dialog
      title="New Archive"
      wide
      onClose={discardDraft}
      onSubmit={() => write(draft)}
      onDragOver={(event) =>
        claimDrop(event, { label: 'Drop to add to the new archive', onDrop: addToNewArchive })
      }
      actions={
        <>
          {contents && !planned.failure && (
            <Verdicts
              evidence={{
                findings: plan?.findings ?? [],
                coverage: plan ? 'complete' : 'running',
                loneFile:
                  contents.root === undefined && draft.items.every((item) => !item.isFolder),
              }}
              current={explained}
              onChoose={(check) => setExplained(check === explained ? undefined : check)}
            />
          )}
          <SubmitOrCancel
            label={keepGoing ? 'Create Anyway' : 'Create'}
            disabled={!contents || !hasUsableName(draft) || plan?.total.entries === 0}
            onCancel={discardDraft}
          />
        </>
      }
    >
      <PurposeField draft={draft} />
      <OutputFields draft={draft} />
      {clash !== undefined && (
        <Banner tone="error">
          More than one item is named {quoted(clash)}. Remove or rename all but one.
        </Banner>
      )}
      {failure && <Banner tone="error">{failure.message}</Banner>}
      <div className="create">
        <div className="create-contents">
          <ItemList draft={draft} plan={plan} counted={planned.progress?.entries} />
          {unreadable > 0 && (
            <Banner tone="warning">
              {countOf(unreadable, 'item')} cannot be read. Create Anyway makes the archive without{' '}
              {unreadable === 1 ? 'it' : 'them'}.
            </Banner>
          )}
          {plan && explained && <PlanFindings plan={plan} check={explained} />}
          {plan && !explained && <PlanNotices plan={plan} />}
        </div>
        <CreateOptions draft={draft} />
      </div>
    </Dialog>
  );
}
