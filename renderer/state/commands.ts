import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import {
  COMMAND_IDS,
  shortcutOf,
  TEXT_COMMANDS,
  type CommandId,
  type TextCommand,
} from '../../shared/commands.js';
import { api, listen } from '../ipc/api.js';
import { perform } from './announcements.js';
import { announceHindrance } from './hindrances.js';

type Registry = { readonly [Id in CommandId]?: (() => unknown) | undefined };

const useRegistry = create<Registry>(() => ({}));

const useChecked = create<{ readonly [Id in CommandId]?: boolean }>(() => ({}));

const isMac = navigator.userAgent.includes('Macintosh');

/**
 * Answers a command for as long as the component is mounted and `enabled` holds. Its menu item,
 * shortcut and buttons are enabled just as long. A failure of `run` is shown to the user.
 */
export function useCommand(id: CommandId, run: () => unknown, enabled = true): void {
  const onCommand = useEffectEvent(run);
  useEffect(() => {
    if (!enabled) return;
    useRegistry.setState({ [id]: () => onCommand() });
    return () => {
      useRegistry.setState({ [id]: undefined });
    };
  }, [id, enabled]);
}

/** Answers a command that turns something on and off, and gives its menu items their tick. */
export function useToggleCommand(id: CommandId, isOn: boolean, turn: (on: boolean) => void): void {
  useCommand(id, () => turn(!isOn));
  useEffect(() => useChecked.setState({ [id]: isOn }), [id, isOn]);
}

export function useCommandChecked(id: CommandId): boolean {
  return useChecked((checked) => checked[id] === true);
}

export function useCommandEnabled(id: CommandId): boolean {
  return useRegistry((registry) => registry[id] !== undefined);
}

export function runCommand(id: CommandId): void {
  const run = useRegistry.getState()[id];
  if (run === undefined) announceHindrance(id);
  else perform(run());
}

/** Spells a command's shortcut, as in `Ctrl+Shift+F`, or `⌘⇧F` on a Mac. */
export function shortcutLabel(id: CommandId): string | undefined {
  const shortcut = shortcutOf(id, isMac);
  return shortcut && keysLabel(shortcut);
}

/** Spells keys that are given in the form of an Electron accelerator. */
export function keysLabel(keys: string): string {
  return isMac
    ? keys
        .replace('CmdOrCtrl+', '⌘')
        .replace('Shift+', '⇧')
        .replace('Alt+', '⌥')
        .replace('Backspace', '⌫')
    : keys.replace('CmdOrCtrl', 'Ctrl');
}

export function connectCommands(): void {
  listen('menuCommand', (id) => {
    if (belongsToText(id)) perform(api.editText({ command: id }));
    else if (!isDialogOpen()) runCommand(id);
  });
  window.addEventListener('keydown', (event) => {
    const id = commandFor(event);
    if (id === undefined || event.defaultPrevented || belongsToText(id)) return;
    event.preventDefault();
    if (!isDialogOpen()) runCommand(id);
  });

  let reported = '';
  const report = (): void => {
    const registry = useRegistry.getState();
    const enabled = COMMAND_IDS.filter((id) => registry[id] !== undefined || belongsToText(id));
    const checked = enabled.filter((id) => useChecked.getState()[id]);
    const states = JSON.stringify([enabled, checked]);
    if (states === reported) return;
    reported = states;
    perform(api.setCommandStates({ enabled, checked }));
  };
  useRegistry.subscribe(() => queueMicrotask(report));
  useChecked.subscribe(() => queueMicrotask(report));
  document.addEventListener('focusin', report);
  document.addEventListener('selectionchange', report);
}

function commandFor(event: KeyboardEvent): CommandId | undefined {
  if (event.altKey) return undefined;
  // On a layout without Latin letters, shortcuts go by the key's place.
  const isLatin = /^[ -~]+$/.test(event.key);
  const key = isLatin ? event.key : event.code.replace(/^Key/, '');
  const primary = isMac ? event.metaKey : event.ctrlKey;
  // Many layouts need Shift to type a slash at all.
  const isShifted = event.shiftKey && key !== '/';
  const pressed = `${primary ? 'CmdOrCtrl+' : ''}${isShifted ? 'Shift+' : ''}${key}`;
  return COMMAND_IDS.find((id) => shortcutOf(id, isMac)?.toLowerCase() === pressed.toLowerCase());
}

function belongsToText(id: CommandId): id is TextCommand {
  if (id === 'copy' && getSelection()?.isCollapsed === false) return true;
  return isTyping() && TEXT_COMMANDS.some((command) => command === id);
}

export function isTyping(): boolean {
  const field = 'textarea, input:not([type=checkbox], [type=radio], [type=range])';
  return document.activeElement?.matches(field) === true;
}

export function isDialogOpen(): boolean {
  return document.querySelector('[role=dialog]') !== null;
}
