import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMANDS, type CommandId } from '../../shared/commands.js';
import { Button, IconButton, type ButtonProps } from '../ui/button.js';
import { MenuItem } from '../ui/menu.js';
import { runCommand, shortcutLabel, useCommandChecked, useCommandEnabled } from './commands.js';
import { useHindrance } from './hindrances.js';

/** Draws a button that runs a command, and is disabled while nothing answers it. */
export function CommandButton(props: ButtonProps & { command: CommandId }): ReactNode {
  const { command, children = COMMANDS[command].label, ...rest } = props;
  const enabled = useCommandEnabled(command);
  const hindrance = useHindrance(command);
  return (
    <Button
      disabled={!enabled}
      title={(enabled ? undefined : hindrance) ?? tooltipOf(command)}
      onClick={() => runCommand(command)}
      {...rest}
    >
      {children}
    </Button>
  );
}

/** Draws an icon that turns something on and off. */
export function CommandToggle(props: {
  command: CommandId;
  icon: LucideIcon;
  label: string;
}): ReactNode {
  const { command, icon, label } = props;
  return (
    <IconButton
      icon={icon}
      label={label}
      title={tooltipOf(command, label)}
      disabled={!useCommandEnabled(command)}
      aria-pressed={useCommandChecked(command)}
      onClick={() => runCommand(command)}
    />
  );
}

function tooltipOf(command: CommandId, label = COMMANDS[command].label.replace('…', '')): string {
  const shortcut = shortcutLabel(command);
  return shortcut === undefined ? label : `${label} (${shortcut})`;
}

/** Draws an item of a `Menu` or `ContextMenu` that runs a command. */
export function CommandItem({ command }: { command: CommandId }): ReactNode {
  const enabled = useCommandEnabled(command);
  const isChecked = useCommandChecked(command);
  return (
    <MenuItem
      {...(COMMANDS[command].isToggle === true && { isToggle: true, checked: isChecked })}
      disabled={!enabled}
      hint={shortcutLabel(command)}
      onSelect={() => runCommand(command)}
    >
      {COMMANDS[command].label}
    </MenuItem>
  );
}
