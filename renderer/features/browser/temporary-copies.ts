// Dragging rows out and opening them in other programs both work on private, temporary copies.
import { countOf } from '../../../shared/format.js';
import type { Selection } from '../../../shared/ipc/browse-calls.js';
import { api } from '../../ipc/api.js';
import { announce, perform } from '../../state/announcements.js';
import { runJob } from '../../state/jobs.js';
import { useWindow } from '../../state/window.js';

/** Opening more files than this at once is most likely a mistake. */
const MAX_OPENED = 10;

/** Copies that were finished after the user had let go are kept here for the next drag. */
let ready: { readonly key: string; readonly paths: string[] } | undefined;

/**
 * Call from a row's `onDragStart`. The system can only drag files that exist, so the selection is
 * first copied to a private folder, and the drag begins if the button is still held by then.
 */
export function dragOut(
  event: { preventDefault(): void },
  selection: Selection,
  cancel: AbortSignal,
): void {
  event.preventDefault();
  const released = new AbortController();
  const release = (): void => {
    released.abort();
  };
  window.addEventListener('mouseup', release, { capture: true, signal: released.signal });
  perform(drag(selection, released.signal, cancel).finally(release));
}

async function drag(
  selection: Selection,
  released: AbortSignal,
  cancel: AbortSignal,
): Promise<void> {
  const { archive, status } = useWindow.getState();
  const key = JSON.stringify([archive?.session, status, selection]);
  const waiting = ready?.key === key ? ready.paths : undefined;
  if (waiting !== undefined) announce(undefined);
  const paths = waiting ?? (await copyOut(selection, cancel));
  if (cancel.aborted) return;
  ready = released.aborted ? { key, paths } : undefined;
  if (ready === undefined) await api.dragCopies({ paths });
  else if (paths.length > 0)
    announce({ tone: 'note', message: 'The files are ready. Drag again.' });
}

/** Opens a private copy of each selected entry in its usual program. */
export function openInProgram(selection: Selection): void {
  perform(open(selection));
}

async function open(selection: Selection): Promise<void> {
  if (selection.nodes.length > MAX_OPENED) {
    announce({ tone: 'note', message: `Select at most ${MAX_OPENED} items to open at once.` });
    return;
  }
  // One at a time, since each may come with a question.
  for (const path of await copyOut(selection)) await api.openCopy({ path });
}

async function copyOut(selection: Selection, signal?: AbortSignal): Promise<string[]> {
  const { paths, notices } = await runJob('Preparing', 'copyOut', { selection }, { signal });
  const changes = notices.first.filter(({ kind }) => kind !== 'note');
  const [first] = changes;
  if (first !== undefined) {
    const others = notices.counts.skipped + notices.counts.renamed + notices.counts.lost - 1;
    const rest = others > 0 ? ` ${countOf(others, 'other entry', 'other entries')} too.` : '';
    announce({ tone: 'warning', message: first.message + rest });
  }
  return paths;
}
