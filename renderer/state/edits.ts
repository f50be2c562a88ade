import { create } from 'zustand';
import { ARCHIVE_FORMATS } from '../../shared/archive-format.js';
import { archiveStem } from '../../shared/archive-name.js';
import { isBuiltIn } from '../../shared/compression.js';
import type { Row } from '../../shared/ipc/browse-calls.js';
import type { EditRequest, Staged } from '../../shared/ipc/tool-calls.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { extensionOf } from '../../shared/output-name.js';
import type { NoticeSample } from '../../shared/notice-sample.js';
import { createQueue } from '../../shared/queue.js';
import { quoted } from '../../shared/visible-text.js';
import { api, listen } from '../ipc/api.js';
import { announce } from './announcements.js';
import { summarizeJob } from './job-summaries.js';
import { runJob } from './jobs.js';
import { clearSelection, inTurn, show } from './navigation.js';
import { rescan } from './rescan.js';
import { refreshRows } from './tree.js';
import { useWindow, onNewScan } from './window.js';

interface EditStore {
  /**
   * This is undefined until the first change. The archive's worker keeps the changes themselves.
   */
  readonly staged: Staged | undefined;
  readonly isSaving: boolean;
  /**
   * After the changes were made again on a changed archive, these are the ones that no longer
   * apply.
   */
  readonly dropped?: NoticeSample | undefined;
}

export const useEdits = create<EditStore>(() => ({ staged: undefined, isSaving: false }));

onNewScan(() => useEdits.setState({ staged: undefined, dropped: undefined }));
listen('editsReplayed', (replayed) => useEdits.setState(replayed));

export function hasUnsaved({ staged }: EditStore = useEdits.getState()): boolean {
  return staged?.canUndo === true;
}

/** Returns whether the archive has been read whole, is as it was then, and is a file of its own. */
export function isEditable({ status } = useWindow.getState()): boolean {
  return (
    status?.phase === 'done' &&
    status.lost === undefined &&
    status.trail.length === 1 &&
    !status.changedOnDisk
  );
}

/** Returns whether a change can be made at this moment. */
export function canEdit(): boolean {
  return isEditable() && !useEdits.getState().isSaving;
}

/**
 * Gives the folder that takes what is added at a row: the row itself, its folder, or the top level.
 */
export function folderAt(row: Row | undefined): Pick<Row, 'node' | 'path'> {
  if (row === undefined) return { node: 0, path: '' };
  if (row.type === 'directory') return row;
  return { node: row.parent, path: row.path.slice(0, Math.max(0, row.path.lastIndexOf('/'))) };
}

export async function addItems(items: readonly { path: string }[], folder: number): Promise<void> {
  if (items.length > 0)
    await stageEdit({ type: 'add', folder, paths: items.map(({ path }) => path) });
}

/** Each change builds on the one before, and a save on all of them. */
const afterTheOthers = createQueue();

/** Makes a change to the tree, and shows it. Rejects with the reason if it cannot be made. */
export async function stageEdit(request: EditRequest): Promise<void> {
  const call = { ...request, generation: useWindow.getState().status?.generation };
  const { node, notices, ...staged } = await afterTheOthers(() => {
    // Listing a large folder takes a while.
    return request.type === 'add' ? runJob('Adding', 'stageEdit', call) : api.stageEdit(call);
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

/** A name that promises no compression gets the extension of the archive's own. */
function chooseNewName(): Promise<GivenPath | undefined> {
  const { archive, status } = useWindow.getState();
  const extension = extensionOf(status?.compression.find(isBuiltIn) ?? 'none');
  const name = archive?.name ?? '';
  if (savesInPlace()) return api.chooseSavePath({ title: 'Save As', name, extension });
  const stem = archiveStem(name);
  const other = extensionOf(status?.format === 'zip' ? 'zip' : 'gzip');
  return api.chooseSavePath({ title: 'Save As', name: `${stem}-edited${other}`, extension: other });
}

/** Only a tarball in one file is saved over itself. For the rest, Save asks for a new name. */
function savesInPlace({ status } = useWindow.getState()): boolean {
  return ARCHIVE_FORMATS[status?.format ?? 'tar'].isEditable && status?.parts === 1;
}

/**
 * Writes the changes, and moves the window to the result. Resolves to false if the user backs out.
 */
export async function saveEdits(as: 'itself' | 'another'): Promise<boolean> {
  const isNew = as === 'another' || !savesInPlace();
  const file = isNew ? await chooseNewName() : undefined;
  if (isNew && file === undefined) return false;
  announce(undefined);
  useEdits.setState({ isSaving: true });
  return afterTheOthers(async () => {
    const saved = await runJob('Saving', 'saveEdits', { saveAs: file?.path });
    await rescan(saved.path);
    summarizeJob({ ...saved, title: 'Archive Saved', message: `Saved ${quoted(saved.name)}.` });
    return true;
  }).finally(() => useEdits.setState({ isSaving: false }));
}
