import { useState, type ReactNode } from 'react';
import { quoted } from '../../../shared/visible-text.js';
import { perform } from '../../state/announcements.js';
import { useCloseGuard } from '../../state/close-guard.js';
import { hasUnsaved, isEditable, saveEdits, stageEdit, useEdits } from '../../state/edits.js';
import { useWindow } from '../../state/window.js';
import { Button } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';

/** Asks what is to become of unsaved changes, whenever something would lose them. */
export function UnsavedQuestion(): ReactNode {
  const [question, setQuestion] = useState<{ answer: (mayLeave: boolean) => void }>();
  const name = useWindow(({ archive }) => archive?.name ?? '');
  const canSave = useWindow(isEditable);
  const isSaving = useEdits((edits) => edits.isSaving);
  useCloseGuard(
    useEdits(hasUnsaved),
    () =>
      new Promise((answer) => {
        question?.answer(false);
        setQuestion({ answer });
      }),
  );
  if (question === undefined) return null;

  const decide = (act: () => Promise<boolean>) => (): void => {
    setQuestion(undefined);
    const acted = act();
    perform(acted);
    acted.then(question.answer, () => question.answer(false));
  };
  const cancel = decide(async () => false);
  const discard = decide(() => stageEdit({ type: 'discard' }).then(() => true));
  return (
    <Dialog
      title={`${canSave ? 'Save' : 'Discard'} the changes to ${quoted(name)}?`}
      onClose={cancel}
      actions={
        <>
          <Button variant="danger" disabled={isSaving} onClick={discard}>
            Discard Changes
          </Button>
          <Button onClick={cancel}>Cancel</Button>
          {canSave && (
            <Button
              variant="primary"
              disabled={isSaving}
              onClick={decide(() => saveEdits('itself'))}
            >
              Save
            </Button>
          )}
        </>
      }
    >
      <p>
        {canSave
          ? 'They will be lost if you go on without saving.'
          : 'They cannot be saved until the archive can be read again. Cancel keeps them.'}
      </p>
    </Dialog>
  );
}
