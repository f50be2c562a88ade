import type { ReactNode } from 'react';
import type { NameTaken } from '../../../shared/ipc/create-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { Button } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';

interface ReplaceQuestionProps {
  readonly taken: NameTaken;
  readonly onReplace: () => void;
  readonly onKeepBoth: () => void;
  readonly onCancel: () => void;
}

export function ReplaceQuestion(props: ReplaceQuestionProps): ReactNode {
  const { taken, onReplace, onKeepBoth, onCancel } = props;
  return (
    <Dialog
      title={`Replace ${quoted(taken.name)}?`}
      onClose={onCancel}
      actions={
        <>
          <Button variant="danger" onClick={onReplace}>
            Replace
          </Button>
          <Button onClick={onCancel}>Cancel</Button>
          <Button variant="primary" onClick={onKeepBoth}>
            Keep Both
          </Button>
        </>
      }
    >
      <p>
        A file of that name is already there, and replacing it cannot be undone. To keep both, the
        new archive will be called {quoted(taken.freeName)}.
      </p>
    </Dialog>
  );
}
