import { useCallback, useState, type ReactNode } from 'react';
import { failureOf } from '../../ipc/api.js';
import { Banner } from '../../ui/banner.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { TextField } from '../../ui/fields.js';

interface NameDialogProps {
  readonly title: string;
  readonly label: string;
  readonly hint?: string;
  /** The main button has this label. */
  readonly action: string;
  readonly initial: string;
  /** Typing replaces this much of `initial`. */
  readonly selectedLength?: number;
  /** If it rejects, the dialog stays and says why. */
  readonly onSubmit: (text: string) => Promise<void>;
  readonly onClose: () => void;
}

/** Asks for a name or a path. */
export function NameDialog(props: NameDialogProps): ReactNode {
  const { title, label, hint, action, initial, selectedLength, onSubmit, onClose } = props;
  const [text, setText] = useState(initial);
  const [refusal, setRefusal] = useState<string>();
  const select = useCallback(
    (field: HTMLInputElement | null) => {
      if (selectedLength !== undefined) field?.setSelectionRange(0, selectedLength);
    },
    [selectedLength],
  );
  const submit = (): void => {
    // A name that is not UTF-8 is only spelled out here, and must not be replaced by its spelling.
    if (text === initial) onClose();
    else onSubmit(text).then(onClose, (error: unknown) => setRefusal(failureOf(error).message));
  };
  return (
    <Dialog
      title={title}
      onClose={onClose}
      onSubmit={submit}
      actions={<SubmitOrCancel label={action} onCancel={onClose} />}
    >
      <div className="field">
        <TextField
          ref={select}
          label={label}
          autoFocus
          spellCheck={false}
          aria-invalid={refusal !== undefined}
          value={text}
          onChange={(typed) => {
            setText(typed);
            setRefusal(undefined);
          }}
        />
        {hint !== undefined && <span className="hint">{hint}</span>}
      </div>
      {refusal !== undefined && <Banner tone="error">{refusal}</Banner>}
    </Dialog>
  );
}
