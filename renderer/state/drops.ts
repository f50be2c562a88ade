import { create } from 'zustand';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { api } from '../ipc/api.js';
import { perform } from './announcements.js';
import { isDialogOpen } from './commands.js';

export interface DropClaim {
  /** This is what letting go will do: "Add to docs/". */
  readonly label: string;
  /** A failure is shown to the user. Copies dragged out of Tarsier itself are left out of `items`. */
  readonly onDrop: (items: readonly GivenPath[]) => unknown;
}

export interface FileDrag {
  /** Only each dragged item's media type, which may be '', can be known before the drop. */
  readonly types: readonly string[];
  readonly claim: string | undefined;
}

export const useFileDrag = create<{ current?: FileDrag | undefined }>(() => ({}));

const claims = new WeakMap<Event, DropClaim>();

/**
 * Call from `onDragOver` to take the files that would land on this element. The innermost claim
 * wins. Returns false if what is being dragged is not files.
 */
export function claimDrop(event: { nativeEvent: DragEvent }, claim: DropClaim): boolean {
  if (!claims.has(event.nativeEvent)) claims.set(event.nativeEvent, claim);
  return carriesFiles(event.nativeEvent);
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
  window.addEventListener('dragover', (event) => {
    if (!carriesFiles(event) || event.dataTransfer === null) return;
    event.preventDefault();
    claim = claims.get(event);
    const refused = claim === undefined && isDialogOpen();
    event.dataTransfer.dropEffect = refused ? 'none' : 'copy';
    const types = Array.from(event.dataTransfer.items, (item) => item.type);
    useFileDrag.setState({ current: refused ? undefined : { types, claim: claim?.label } });
  });
  window.addEventListener('drop', (event) => {
    end();
    if (!carriesFiles(event)) return;
    event.preventDefault();
    perform(api.takeDrop().then(claim?.onDrop ?? onUnclaimed));
  });
}

function carriesFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes('Files') === true;
}
