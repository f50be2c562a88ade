// Rows can be dropped outside the window or on a folder in it. The system can drag only files that
// exist, so it takes over once the rows have been copied. Until then, the page follows the mouse.
import { create } from 'zustand';
import type { Failure } from '../../../shared/failure.js';
import { countOf } from '../../../shared/format.js';
import type { Row, Selection } from '../../../shared/ipc/browse-calls.js';
import type { Copies } from '../../../shared/ipc/copy-calls.js';
import type { GivenPath } from '../../../shared/ipc/window-calls.js';
import type { Progress } from '../../../shared/progress.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { api, failureOf } from '../../ipc/api.js';
import { announce, type Announcement, perform, withdraw } from '../../state/announcements.js';
import { useFileDrag } from '../../state/drops.js';
import { useEdits } from '../../state/edits.js';
import { useTree } from '../../state/tree.js';
import { onNewScan, useWindow } from '../../state/window.js';
import { drawDragImage } from './drag-image.js';
import { Copying, warnOfChanges } from './temporary-copies.js';

/** A press that lasts longer than this is more likely a drag than a click, which copies nothing. */
const CLICK_MS = 120;

/** Holds rows that the user has picked up. */
export interface HeldRows {
  /** The pointer was on this row at the start. */
  readonly row: Row;
  readonly selection: Selection;
  /** The label is the row's name, or the number of rows. */
  readonly label: string;
}

interface RowDrag {
  readonly held?: HeldRows | undefined;
  /** There is no pointer once the system has taken over. */
  readonly pointer?: { readonly x: number; readonly y: number } | undefined;
  readonly progress?: Progress | undefined;
  /** Says why the rows cannot leave the window. They can still be moved inside it. */
  readonly failure?: Failure | undefined;
}

export const useRowDrag = create<RowDrag>(() => ({}));

/** No other program has had these copies, so they are good for the next drag of the same rows. */
let unused: Copying | undefined;
/** Says why the last drag delivered nothing, until the user does something else. */
let note: Announcement | undefined;
/** The rows were let go too early, so `unused` is kept for another try. */
let isAwaited = false;
let pressTimer: number | undefined;
/** The system was last given these. */
let handed: { rows: HeldRows; copying: Copying; paths: readonly string[] } | undefined;

function copyingOf(selection: Selection, isUnasked = false): Copying {
  if (unused?.selection.nodes.join() === selection.nodes.join()) return unused;
  discardUnused();
  return (unused = new Copying(selection, isUnasked));
}

function discardUnused(): void {
  unused?.discard();
  unused = undefined;
  isAwaited = false;
  say(undefined);
}

function say(message: string | undefined, tone: Announcement['tone'] = 'note'): void {
  if (note !== undefined) withdraw(note);
  note = message === undefined ? undefined : { tone, message };
  if (note !== undefined) announce(note);
}

/** Starts to copy a pressed row, so that a small copy is ready by the time that it is dragged. */
export function expectDrag(selection: Selection): void {
  if (!isAwaited) pressTimer = window.setTimeout(() => copyingOf(selection, true), CLICK_MS);
}

/** Begins a drag of rows. It is called from a row's `onDragStart`. */
export function pickUp(
  event: { clientX: number; clientY: number; preventDefault(): void },
  row: Row,
  selection: Selection,
): void {
  event.preventDefault();
  clearTimeout(pressTimer);
  say(undefined);
  const { length } = selection.nodes;
  const label = length === 1 ? visibleText(row.name) : countOf(length, 'item');
  const held = { row, selection, label };
  useRowDrag.setState({ held, pointer: { x: event.clientX, y: event.clientY } }, true);
  perform(handOver(held, copyingOf(selection)));
}

async function handOver(rows: HeldRows, copying: Copying): Promise<void> {
  const isHeld = (): boolean => useRowDrag.getState().held === rows;
  copying.onProgress = (progress) => isHeld() && useRowDrag.setState({ progress });
  let copies: Copies;
  try {
    copies = await copying.copies();
  } catch (error) {
    const isWanted = unused === copying && isAwaited;
    if (unused === copying) discardUnused();
    if (isHeld()) useRowDrag.setState({ failure: failureOf(error) });
    else if (isWanted) throw error;
    return;
  }
  if (unused !== copying) return;
  const { paths, bytes } = copies;
  if (paths.length === 0) {
    const isWanted = isAwaited;
    discardUnused();
    if (isWanted || isHeld()) warnOfChanges(copies);
    if (isHeld()) useRowDrag.setState({ pointer: undefined });
  } else if (isHeld()) {
    [unused, isAwaited, handed] = [undefined, false, { rows, copying, paths }];
    useRowDrag.setState({ pointer: undefined });
    useFileDrag.setState({ isOwn: true });
    const ending = await api.dragCopies({ paths, bytes, image: drawDragImage(rows.label) });
    if (ending !== 'unknown' && isHeld()) putDown();
    if (ending !== 'missed') warnOfChanges(copies);
    else offerAgain(rows, copying);
  } else if (isAwaited) {
    offerAgain(rows, copying);
  }
}

function offerAgain({ selection, row, label }: HeldRows, copying: Copying): void {
  const isOvertaken = useRowDrag.getState().held !== undefined;
  if (isOvertaken) {
    if (unused !== copying) copying.discard();
    return;
  }
  if (unused !== copying) discardUnused();
  [unused, isAwaited] = [copying, true];
  say(
    selection.nodes.length === 1
      ? `${quoted(row.name)} was not ready when you let go, and now is. Drag it again.`
      : `The ${label} were not ready when you let go, and now are. Drag them again.`,
  );
}

/**
 * If what was dropped is what this window last gave to the system, gives the rows that it stands
 * for.
 */
export function takeBack(items: readonly GivenPath[]): HeldRows | undefined {
  if (handed?.paths.includes(items[0]?.path ?? '') !== true) return undefined;
  const { rows, copying } = handed;
  handed = undefined;
  copying.discard();
  return rows;
}

export function isOutsideWindow({ x, y }: { x: number; y: number }): boolean {
  return x < 0 || y < 0 || x >= innerWidth || y >= innerHeight;
}

function putDown(): void {
  useRowDrag.setState({}, true);
  useFileDrag.setState({ isOwn: false });
}

function letGo(event: MouseEvent): void {
  clearTimeout(pressTimer);
  const { held, pointer, failure } = useRowDrag.getState();
  if (held !== undefined) putDown();
  if (pointer === undefined) {
    if (!isAwaited) discardUnused();
  } else if (!isOutsideWindow(event)) {
    discardUnused();
  } else if (failure === undefined) {
    isAwaited = true;
    say('Nothing was dropped, since the copy was not ready. It is still being made.');
  } else if (failure.code !== 'cancelled') {
    say(failure.message, 'warning');
  }
}

window.addEventListener('mouseup', letGo);
window.addEventListener('mousemove', (event) => {
  const { held, pointer } = useRowDrag.getState();
  if (held === undefined) return;
  if (event.buttons === 0) letGo(event);
  else if (pointer !== undefined) useRowDrag.setState({ pointer: { x: event.x, y: event.y } });
});
window.addEventListener('keydown', ({ key }) => {
  if (key !== 'Escape' || useRowDrag.getState().pointer === undefined) return;
  putDown();
  discardUnused();
});

// Copies are of the archive as it was when they were made.
onNewScan(discardUnused);
useEdits.subscribe(discardUnused);
useWindow.subscribe((now, before) => {
  if (now.status?.changedOnDisk !== before.status?.changedOnDisk) discardUnused();
});
useTree.subscribe((now, before) => {
  if (now.selection !== before.selection) say(undefined);
});
