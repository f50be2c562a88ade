import type { ReactNode } from 'react';
import { COMMANDS, type CommandId } from '../../shared/commands.js';
import { Button, type ButtonProps } from '../ui/button.js';
import { MenuItem } from '../ui/menu.js';
import { runCommand, shortcutLabel, useCommandEnabled } from './commands.js';

/** Draws a button that runs a command, and is disabled while nothing answers it. */
export function CommandButton(props: ButtonProps & { command: CommandId }): ReactNode {
  const { command, children = COMMANDS[command].label, ...rest } = props;
  const enabled = useCommandEnabled(command);
  return (
    <Button
      disabled={!enabled}
      title={shortcutLabel(command)}
      onClick={() => runCommand(command)}
      {...rest}
    >
      {children}
    </Button>
  );
}

/** Draws an item of a `Menu` or `ContextMenu` that runs a command. */
export function CommandItem({ command }: { command: CommandId }): ReactNode {
  const enabled = useCommandEnabled(command);
  return (
    <MenuItem
      disabled={!enabled}
      hint={shortcutLabel(command)}
      onSelect={() => runCommand(command)}
    >
      {COMMANDS[command].label}
    </MenuItem>
  );
}
