import { useState, type ReactNode } from 'react';
import {
  type Preservable,
  PRESERVABLES,
  type PreservingOutlook,
} from '../../../shared/extraction-outlook.js';
import { visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { Button } from '../../ui/button.js';
import { Checkbox } from '../../ui/fields.js';

const LIST = new Intl.ListFormat('en-GB');

interface PreserveChoiceProps {
  readonly outlook: PreservingOutlook;
  readonly isSelection: boolean;
  readonly checked: boolean;
  readonly onChange: (checked: boolean) => void;
}

/** Offers to restore all that the archive knows about its files, and says what of it needs root. */
export function PreserveChoice({
  outlook,
  isSelection,
  ...choice
}: PreserveChoiceProps): ReactNode {
  const { possible, needingRoot, command } = outlook;
  const hint = [
    possible.length > 0 && `Brings back ${listed(possible)}.`,
    needingRoot.length > 0 && `Only root can restore ${listed(needingRoot)}.`,
  ];
  return (
    <>
      <Checkbox
        label="Restore permissions and attributes"
        hint={hint.filter(Boolean).join(' ')}
        {...choice}
      />
      {choice.checked && needingRoot.length > 0 && (
        <div className="extract-as-root">
          {command === undefined ? (
            <span className="hint">
              For those, extract this archive’s own file first, and then run “sudo tarsier extract
              --preserve” on it.
            </span>
          ) : (
            <RootCommand key={command} command={command} isSelection={isSelection} />
          )}
        </div>
      )}
    </>
  );
}

function RootCommand(props: { command: string; isSelection: boolean }): ReactNode {
  const { command, isSelection } = props;
  const [isCopied, setIsCopied] = useState(false);
  const copy = async (): Promise<void> => {
    await api.copyText({ text: command });
    setIsCopied(true);
  };
  return (
    <>
      <span className="hint">
        To restore those too, run this in a terminal instead.
        {isSelection && ' It extracts the whole archive.'}
      </span>
      <div className="row">
        <input readOnly className="input mono" aria-label="Command" value={visibleText(command)} />
        <Button aria-live="polite" onClick={() => perform(copy())}>
          {isCopied ? 'Copied' : 'Copy'}
        </Button>
      </div>
    </>
  );
}

function listed(kinds: readonly Preservable[]): string {
  return LIST.format(kinds.map((kind) => PRESERVABLES[kind]));
}
