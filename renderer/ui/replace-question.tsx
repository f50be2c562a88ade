import type { ReactNode } from 'react';
import { countOf } from '../../shared/format.js';
import type { NameTaken } from '../../shared/ipc/create-calls.js';
import { quoted } from '../../shared/visible-text.js';
import { Button } from './button.js';
import { Dialog } from './dialog.js';

interface ReplaceQuestionProps {
  readonly taken: NameTaken;
  readonly onReplace: () => void;
  readonly onKeepBoth: () => void;
  readonly onCancel: () => void;
}

export function ReplaceQuestion(props: ReplaceQuestionProps): ReactNode {
  const { taken, onReplace, onKeepBoth, onCancel } = props;
  const isOne = taken.files === 1;
  const others = isOne ? '' : ` and ${countOf(taken.files - 1, 'more part')}`;
  return (
    <Dialog
      title={`Replace ${quoted(taken.name)}${others}?`}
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
        {isOne ? 'A file of that name is' : 'Parts of that name are'} already there, and replacing{' '}
        {isOne ? 'it' : 'them'} cannot be undone. To keep both, the new archive will be called{' '}
        {quoted(taken.freeName)}.
      </p>
    </Dialog>
  );
}
