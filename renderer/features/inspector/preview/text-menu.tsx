import { useState, type ReactNode } from 'react';
import { api } from '../../../ipc/api.js';
import { perform } from '../../../state/announcements.js';
import { CommandItem } from '../../../state/command-controls.js';
import { shortcutLabel } from '../../../state/commands.js';
import { ContextMenu, MenuItem, MenuSeparator } from '../../../ui/menu.js';

interface TextMenuProps {
  /** Holds the file's text, if all of it is at hand. */
  readonly wholeText: string | undefined;
  readonly children: ReactNode;
}

/** Gives the text of a preview its context menu. */
export function TextMenu({ wholeText, children }: TextMenuProps): ReactNode {
  const [selected, setSelected] = useState('');
  const copy = (text: string) => (): void => perform(api.copyText({ text }));
  return (
    <ContextMenu
      trigger={
        <div className="fill" onContextMenu={() => setSelected(getSelection()?.toString() ?? '')}>
          {children}
        </div>
      }
    >
      <MenuItem disabled={selected === ''} hint={shortcutLabel('copy')} onSelect={copy(selected)}>
        Copy
      </MenuItem>
      {wholeText !== undefined && <MenuItem onSelect={copy(wholeText)}>Copy All</MenuItem>}
      <MenuSeparator />
      <CommandItem command="wrapLines" />
    </ContextMenu>
  );
}
