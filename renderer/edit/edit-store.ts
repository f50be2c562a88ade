import { create } from 'zustand';
import type { EditRequest, Staged } from '../../shared/ipc/tool-calls.js';
import { quoted } from '../../shared/visible-text.js';
import { refreshRows } from '../browser/browser-store.js';
import { clearSelection, inTurn, show } from '../browser/navigation.js';
import { announce } from '../frame/announcements.js';
import { runJob } from '../frame/jobs.js';
import { summarize } from '../frame/summary.js';
import { useWindow } from '../frame/window-store.js';
import { api, CallError } from '../ipc/api.js';

interface EditStore {
  /** Undefined until the first change. The changes themselves are kept by the archive's worker. */
  readonly staged: Staged | undefined;
  readonly isSaving: boolean;
}

export const useEdits = create<EditStore>(() => ({ staged: undefined, isSaving: false }));

// Changes belong to one scan.
useWindow.subscribe((now, before) => {
  const isSame =
    now.archive?.session === before.archive?.session &&
    (now.status?.generation ?? 0) === (before.status?.generation ?? 0);
  if (!isSame) useEdits.setState({ staged: undefined });
});

export function hasUnsaved({ staged }: EditStore = useEdits.getState()): boolean {
  return staged?.canUndo === true;
}

/** Whether the archive has been read whole, is as it was then, and is a file of its own. */
export function isEditable({ status } = useWindow.getState()): boolean {
  return (
    status?.phase === 'done' &&
    status.lost === undefined &&
    status.trail.length === 1 &&
    !status.changedOnDisk
  );
}

let queue: Promise<unknown> = Promise.resolve();

/** Each change builds on the one before, and a save on all of them. */
function afterTheOthers<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = queue.then(work);
  queue = Promise.allSettled([result]);
  return result;
}

/** Makes a change to the tree, and shows it. Rejects with the reason if it cannot be made. */
export async function stageEdit(request: EditRequest): Promise<void> {
  const { node, notices, ...staged } = await afterTheOthers(async () => {
    // Listing a large folder takes a while.
    if (request.type !== 'add') return api.stageEdit(request);
    const outcome = await runJob('Adding', 'stageEdit', request);
    if (outcome.type === 'failure') throw new CallError(outcome.failure);
    return outcome.value;
  });
  useEdits.setState({ staged });
  const [skipped] = notices.first;
  const others = notices.first.length > 1 ? ' Others were left out too.' : '';
  announce(
    skipped && {
      tone: 'warning',
      message: `${quoted(skipped.path)} was left out. ${skipped.message}${others}`,
    },
  );

  refreshRows();
  // What is deleted stays where it was, and stays selected.
  if (request.type !== 'delete')
    inTurn(() => (node === undefined ? clearSelection() : show({ node })));
}

/** Writes the changes, and moves the window to the result. Resolves to false if the user backs out. */
export async function saveEdits(as: 'itself' | 'another'): Promise<boolean> {
  const name = useWindow.getState().archive?.name ?? '';
  const file = as === 'itself' ? undefined : await api.chooseSavePath({ title: 'Save As', name });
  if (as === 'another' && file === undefined) return false;
  announce(undefined);
  useEdits.setState({ isSaving: true });
  return afterTheOthers(async () => {
    const outcome = await runJob('Saving', 'saveEdits', { saveAs: file?.path });
    if (outcome.type === 'failure') throw new CallError(outcome.failure);
    const saved = outcome.value;
    await api.reloadArchive({ path: saved.path });
    summarize({ ...saved, title: 'Archive Saved', message: `Saved ${quoted(saved.name)}.` });
    return true;
  }).finally(() => useEdits.setState({ isSaving: false }));
}
