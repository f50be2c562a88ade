import './edit.css';
import { useState, type ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import type { Row, Selection } from '../../../shared/ipc/browse-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { useCommand } from '../../state/commands.js';
import {
  addItems,
  folderAt,
  hasUnsaved,
  isEditable,
  saveEdits,
  stageEdit,
  useEdits,
} from '../../state/edits.js';
import { useTree } from '../../state/tree.js';
import { useWindow } from '../../state/window.js';
import { NameDialog } from './name-dialog.js';
import { UnsavedBar } from './unsaved-bar.js';
import { UnsavedQuestion } from './unsaved-question.js';

type Asking =
  | { readonly type: 'rename' | 'move'; readonly row: Row; readonly selection: Selection }
  | { readonly type: 'newFolder'; readonly row: Row | undefined };

/** Answers the commands that change the archive, and shows their dialogs and the unsaved bar. */
export function Edit(): ReactNode {
  const [asking, setAsking] = useState<Asking>();
  const selection = useTree((state) => state.selection);
  const row = useTree((state) => state.focused);
  const { staged, isSaving } = useEdits();
  const unsaved = useEdits(hasUnsaved);
  const enabled = useWindow(isEditable) && !isSaving;
  const hasSelection = enabled && row !== undefined && selection !== undefined;
  const isPresent = hasSelection && row.edit?.kind !== 'deleted';

  const add = (kind: 'file' | 'folder') => async (): Promise<void> => {
    const title = kind === 'file' ? 'Add Files' : 'Add Folder';
    await addItems(await api.choosePaths({ title, kind, multiple: true }), folderAt(row).node);
  };
  const ask = (type: 'rename' | 'move') => (): void =>
    setAsking(row && selection && { type, row, selection });
  useCommand('addFiles', add('file'), enabled);
  useCommand('addFolder', add('folder'), enabled);
  useCommand('newFolder', () => setAsking({ type: 'newFolder', row }), enabled);
  useCommand('rename', ask('rename'), isPresent && selection.nodes.length === 1);
  useCommand('move', ask('move'), isPresent);
  useCommand('delete', () => selection && stageEdit({ type: 'delete', selection }), hasSelection);
  // These two need no file, so they work whatever has become of it.
  useCommand('undo', () => stageEdit({ type: 'undo' }), !isSaving && unsaved);
  useCommand('redo', () => stageEdit({ type: 'redo' }), !isSaving && staged?.canRedo === true);
  useCommand('save', () => saveEdits('itself'), enabled && unsaved);
  useCommand('saveAs', () => saveEdits('another'), enabled);

  return (
    <>
      {asking && <Question asking={asking} onClose={() => setAsking(undefined)} />}
      <UnsavedQuestion />
      <UnsavedBar />
    </>
  );
}

function Question({ asking, onClose }: { asking: Asking; onClose: () => void }): ReactNode {
  if (asking.type === 'newFolder') {
    const { node: folder, path } = folderAt(asking.row);
    return (
      <NameDialog
        title="New Folder"
        label="Name"
        hint={path === '' ? 'It is made at the top level.' : `It is made in ${quoted(`${path}/`)}.`}
        action="Create"
        initial=""
        onSubmit={(name) => stageEdit({ type: 'newFolder', folder, name })}
        onClose={onClose}
      />
    );
  }
  const { type, row, selection } = asking;
  if (type === 'rename') {
    const extension = row.type === 'directory' ? -1 : row.name.search(/(?<=.)(\.tar)?\.[^.]+$/);
    return (
      <NameDialog
        title={`Rename ${quoted(row.name)}`}
        label="New name"
        action="Rename"
        initial={row.name}
        selectedLength={extension < 0 ? row.name.length : extension}
        onSubmit={(name) => stageEdit({ type, node: row.node, name })}
        onClose={onClose}
      />
    );
  }
  const { length } = selection.nodes;
  const folder = row.path.slice(0, row.path.lastIndexOf('/') + 1);
  return (
    <NameDialog
      title={`Move ${length === 1 ? quoted(row.name) : countOf(length, 'Item')}`}
      label="Into the folder"
      hint="A path in the archive. A folder that is not there yet is made; leave it empty for the top level."
      action="Move"
      initial={folder}
      onSubmit={(folder) => stageEdit({ type, selection, folder })}
      onClose={onClose}
    />
  );
}
