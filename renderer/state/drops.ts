import { create } from 'zustand';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { api } from '../ipc/api.js';
import { announce, perform } from './announcements.js';
import { isDialogOpen } from './commands.js';

export interface DropClaim {
  /**
   * Says what letting go will do, as in "Add to docs/". A target that says so itself has no label.
   */
  readonly label?: string;
  /** A failure is shown to the user. */
  readonly onDrop: (items: readonly GivenPath[]) => unknown;
  /** Without this, rows that were picked up in this window cannot be dropped here. */
  readonly takesOwnRows?: boolean;
}

export interface FileDrag {
  /** Only each dragged item's media type, which may be '', can be known before the drop. */
  readonly types: readonly string[];
  readonly claim: DropClaim | undefined;
}

export const useFileDrag = create<{
  /** This is undefined unless files are over a place that takes them. */
  current?: FileDrag | undefined;
  /** The files that the system is dragging are copies of this window's own rows. */
  isOwn: boolean;
}>(() => ({ isOwn: false }));

const claims = new WeakMap<Event, DropClaim>();

/**
 * Takes the files that would land on an element, from whose `onDragOver` it is called. The
 * innermost claim wins.
 */
export function claimDrop(event: { nativeEvent: DragEvent }, claim: DropClaim): void {
  if (!claims.has(event.nativeEvent)) claims.set(event.nativeEvent, claim);
}

/** Listens for files dragged over the window. A drop that nothing claims goes to `onUnclaimed`. */
export function connectDrops(onUnclaimed: DropClaim['onDrop']): void {
  let claim: DropClaim | undefined;
  let depth = 0;
  const end = (): void => {
    depth = 0;
    useFileDrag.setState({ current: undefined });
  };

  window.addEventListener('dragenter', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    depth++;
  });
  window.addEventListener('dragleave', () => {
    if (--depth <= 0) end();
  });
  // An element that goes from under the pointer never reports that the drag has left it.
  window.addEventListener('mousemove', ({ buttons }) => {
    if (buttons === 0 && depth > 0) end();
  });
  window.addEventListener('dragover', (event) => {
    if (!carriesFiles(event) || event.dataTransfer === null) return;
    event.preventDefault();
    claim = claims.get(event);
    const isTaken = useFileDrag.getState().isOwn
      ? claim?.takesOwnRows === true
      : claim !== undefined || !isDialogOpen();
    event.dataTransfer.dropEffect = isTaken ? 'copy' : 'none';
    const types = Array.from(event.dataTransfer.items, (item) => item.type);
    useFileDrag.setState({ current: isTaken ? { types, claim } : undefined });
  });
  window.addEventListener('drop', (event) => {
    end();
    if (!carriesFiles(event)) return;
    event.preventDefault();
    takeFiles(claim?.onDrop ?? onUnclaimed);
  });
}

/** Passes on the files that were just dropped or pasted, or says that there were none. */
export function takeFiles(use: DropClaim['onDrop']): void {
  const message = 'Tarsier takes only files and folders that are on disk, and found none there.';
  perform(
    api
      .takeDrop()
      .then((items) => (items.length > 0 ? use(items) : announce({ tone: 'note', message }))),
  );
}

function carriesFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes('Files') === true;
}
