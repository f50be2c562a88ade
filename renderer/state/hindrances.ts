// Says why a command is off: in its button's tooltip, and in the status bar when its key is
// pressed.
import type { CommandId } from '../../shared/commands.js';
import { announce, withdraw } from './announcements.js';
import { hasUnsaved, isEditable, useEdits } from './edits.js';
import { useWindow } from './window.js';

/** These work on the archive as it is stored. */
const READING: readonly CommandId[] = [
  'extract',
  'extractTo',
  'extractSelection',
  'compare',
  'convert',
  'makePortable',
];
const EDITING: readonly CommandId[] = [
  'addFiles',
  'addFolder',
  'newFolder',
  'rename',
  'move',
  'delete',
  'save',
  'saveAs',
];

/**
 * Returns what about the archive's state stands in the way of a command that is off, if anything.
 */
function hindranceTo(
  id: CommandId,
  window = useWindow.getState(),
  isUnsaved = hasUnsaved(),
): string | undefined {
  const { status } = window;
  const [isReading, isEditing] = [READING.includes(id), EDITING.includes(id)];
  if (status === undefined || !(isReading || isEditing || id === 'searchContents'))
    return undefined;
  if (status.diskChange?.type === 'missing')
    return 'The archive has been moved or deleted. Locate it first.';
  if (status.changedOnDisk) return 'The archive has changed on disk, and must be read again first.';
  if (isReading && isUnsaved) return 'Save or undo your changes first.';
  if (isEditing && isEditable(window)) return undefined;
  if (status.failure !== undefined || status.lost !== undefined)
    return 'This needs an archive that can be read whole.';
  if (!isEditing) return undefined;
  return status.trail.length > 1
    ? 'An archive inside another cannot be changed. Extract it first.'
    : 'The archive can be changed once it has been read.';
}

export function useHindrance(id: CommandId): string | undefined {
  const isUnsaved = useEdits(hasUnsaved);
  return useWindow((window) => hindranceTo(id, window, isUnsaved));
}

/** Shows the hindrance for as long as it lasts. */
export function announceHindrance(id: CommandId): void {
  const message = hindranceTo(id);
  if (message === undefined) return;
  const announcement = { tone: 'note', message } as const;
  announce(announcement);
  const look = (): void => {
    if (hindranceTo(id) === message) return;
    withdraw(announcement);
    for (const unsubscribe of subscriptions) unsubscribe();
  };
  const subscriptions = [useWindow.subscribe(look), useEdits.subscribe(look)];
}
