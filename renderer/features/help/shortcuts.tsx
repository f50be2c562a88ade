import type { ReactNode } from 'react';
import { COMMAND_IDS, COMMANDS } from '../../../shared/commands.js';
import { keysLabel, shortcutLabel } from '../../state/commands.js';
import { Button } from '../../ui/button.js';
import { Dialog } from '../../ui/dialog.js';

type Shortcut = readonly [action: string, ...keys: string[]];

const IN_THE_TREE: readonly Shortcut[] = [
  ['Move up or down', '↑', '↓'],
  ['Move by a page', 'Page Up', 'Page Down'],
  ['Go to the first or last row', 'Home', 'End'],
  ['Extend the selection', 'Shift+↑', 'Shift+↓'],
  ['Add or remove the row', 'Space'],
  ['Select nothing', 'Esc'],
  ['Close or open a folder', '←', '→'],
  ['Open all folders in one', '*'],
  ['Open the entry', 'Enter'],
  ['Add the copied files', 'CmdOrCtrl+V'],
  ['Go to a name', 'A–Z'],
  ['Show the context menu', 'Shift+F10'],
  ['Leave an inner archive', 'Backspace'],
];

const IN_THE_HEADER: readonly Shortcut[] = [
  ['Choose a field', '↑', '↓'],
  ['Go to another block', '←', '→'],
  ['Explain the whole block', 'Esc'],
];

/** Lists the keys of every command, and those that work in one part of the window. */
export function Shortcuts({ onClose }: { onClose: () => void }): ReactNode {
  const commands = COMMAND_IDS.flatMap((id): Shortcut[] => {
    const keys = shortcutLabel(id);
    return keys === undefined ? [] : [[COMMANDS[id].label.replace('…', ''), keys]];
  });
  return (
    <Dialog
      title="Keyboard Shortcuts"
      wide
      onClose={onClose}
      actions={
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      }
    >
      <div className="shortcuts" role="group" aria-label="Shortcuts" tabIndex={0}>
        <Group title="Commands" shortcuts={commands} />
        <div>
          <Group title="In the tree" shortcuts={IN_THE_TREE} />
          <Group title="In the Header tab" shortcuts={IN_THE_HEADER} />
        </div>
      </div>
    </Dialog>
  );
}

function Group({ title, shortcuts }: { title: string; shortcuts: readonly Shortcut[] }): ReactNode {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {shortcuts.map(([action, ...keys]) => (
          <div key={action} className="row">
            <dt>{action}</dt>
            <dd className="row">
              {keys.map((key) => (
                <kbd key={key}>{keysLabel(key)}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
