import { useState, type ReactNode } from 'react';
import { type PasswordQuestion, usePassword } from '../ipc/password.js';
import { onNewScan } from '../state/window.js';
import { Banner } from '../ui/banner.js';
import { Dialog, SubmitOrCancel } from '../ui/dialog.js';
import { TextField } from '../ui/fields.js';

// An answer is about one archive.
onNewScan(() => {
  usePassword.getState().question?.answer(undefined);
  usePassword.setState({ isDeclined: false });
});

/** Asks for the archive's password, whenever a call waits for it. */
export function PasswordDialog(): ReactNode {
  const question = usePassword((state) => state.question);
  return question && <Question {...question} />;
}

function Question({ failure, answer }: PasswordQuestion): ReactNode {
  const [password, setPassword] = useState('');
  const cancel = (): void => answer(undefined);
  const isWrong = failure.code === 'wrong-password';
  return (
    <Dialog
      title="Enter the Password"
      onClose={cancel}
      onSubmit={() => answer(password)}
      actions={<SubmitOrCancel label="Unlock" disabled={password === ''} onCancel={cancel} />}
    >
      {isWrong ? <Banner tone="error">{failure.message}</Banner> : <p>{failure.message}</p>}
      <div className="field">
        <TextField
          label="Password"
          type="password"
          autoFocus
          autoComplete="off"
          aria-invalid={isWrong}
          value={password}
          onChange={setPassword}
        />
        <span className="hint">
          It is never saved, and is forgotten when the archive is closed.
        </span>
      </div>
    </Dialog>
  );
}
