import type { KeyboardEvent } from 'react';
import { clearSelection, cursorRow, goTo, inTurn, pick, setOpen } from '../../state/navigation.js';
import { leaveNested } from '../../state/nested-archives.js';
import { useTree } from '../../state/tree.js';
import { useWindow } from '../../state/window.js';
import { activate } from './row-actions.js';

/** Letters that come quicker than this spell one name. */
const TYPE_AHEAD_MS = 1000;

let typed = { text: '', at: -Infinity };

/** Returns what a key does in the tree, if anything. `page` is how many rows are in view. */
function stepFor(event: KeyboardEvent, page: number): (() => unknown) | undefined {
  const { key, shiftKey, altKey, timeStamp } = event;
  const primary = event.ctrlKey || event.metaKey;
  const how = shiftKey ? 'range' : primary ? 'none' : 'only';
  const move = (by: number) => () => {
    const from = useTree.getState().cursor?.node;
    return goTo({ from, by: from === undefined ? 0 : by }, how);
  };
  const isTyping = timeStamp - typed.at < TYPE_AHEAD_MS;
  if (/^.$/u.test(key) && primary === altKey && (isTyping || (key !== ' ' && key !== '*'))) {
    typed = { text: (isTyping ? typed.text + key : key).slice(0, 256), at: timeStamp };
    const { text } = typed;
    return () => typeAhead(text);
  }
  if (key !== 'Shift') typed = { text: '', at: -Infinity };

  switch (key) {
    case 'ArrowDown':
      return move(1);
    case 'ArrowUp':
      return move(-1);
    case 'PageDown':
      return move(page);
    case 'PageUp':
      return move(-page);
    case 'Home':
      return () => goTo({ by: 0 }, how);
    case 'End':
      return () => goTo({ by: Number.MAX_SAFE_INTEGER }, how);
    case 'ArrowRight':
      return stepIn;
    case 'ArrowLeft':
      return altKey ? goBack : stepOut;
    case 'Backspace':
      return goBack;
    case 'Escape':
      return clearSelection;
    case 'Enter':
      return () => cursorRow().then((row) => row && activate(row));
    case ' ':
      return () => cursorRow().then((row) => row && pick(row, shiftKey ? 'range' : 'toggle'));
    case '*':
      return () => cursorRow().then((row) => row && setOpen(row, true, true));
    default:
      return undefined;
  }
}

export function onTreeKey(event: KeyboardEvent, page: number): void {
  const step = event.target === event.currentTarget ? stepFor(event, page) : undefined;
  if (step === undefined) return;
  event.preventDefault();
  inTurn(step);
}

/** One letter, pressed again and again, goes through the names that begin with it. */
async function typeAhead(text: string): Promise<void> {
  const from = useTree.getState().cursor?.node;
  const letter = /^(.)\1*$/u.exec(text)?.[1];
  if (text !== letter && (await goTo({ from, prefix: text, skip: 0 }, 'only'))) return;
  if (letter !== undefined) await goTo({ from, prefix: letter, skip: 1 }, 'only');
}

async function stepIn(): Promise<void> {
  const row = await cursorRow();
  if (row?.isOpen === false) await setOpen(row, true);
  else if (row?.isOpen === true) await goTo({ from: row.node, by: 1 }, 'only');
}

async function stepOut(): Promise<void> {
  const row = await cursorRow();
  if (row?.isOpen === true) await setOpen(row, false);
  else if (row !== undefined && row.level > 1) await goTo({ node: row.parent }, 'only');
}

function goBack(): void {
  const depth = useWindow.getState().status?.trail.length ?? 0;
  if (depth > 1) leaveNested(depth - 2);
}
