import './edit.css';
import { useState, type ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import type { Row, Selection } from '../../../shared/ipc/browse-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { useCommand } from '../../state/commands.js';
import { hasUnsaved, isEditable, saveEdits, stageEdit, useEdits } from '../../state/edits.js';
import { useTree } from '../../state/tree.js';
import { useWindow } from '../../state/window.js';
import { NameDialog } from './name-dialog.js';
import { UnsavedBar } from './unsaved-bar.js';
import { UnsavedQuestion } from './unsaved-question.js';

interface Asking {
  readonly type: 'rename' | 'move';
  readonly row: Row;
  readonly selection: Selection;
}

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
    const folder = row === undefined ? 0 : row.type === 'directory' ? row.node : row.parent;
    const items = await api.choosePaths({ title: 'Add', kind, multiple: true });
    if (items.length > 0)
      await stageEdit({ type: 'add', folder, paths: items.map(({ path }) => path) });
  };
  const ask = (type: Asking['type']) => (): void =>
    setAsking(row && selection && { type, row, selection });
  useCommand('addFiles', add('file'), enabled);
  useCommand('addFolder', add('folder'), enabled);
  useCommand('rename', ask('rename'), isPresent && selection.nodes.length === 1);
  useCommand('move', ask('move'), isPresent);
  useCommand('delete', () => selection && stageEdit({ type: 'delete', selection }), hasSelection);
  useCommand('undo', () => stageEdit({ type: 'undo' }), enabled && unsaved);
  useCommand('redo', () => stageEdit({ type: 'redo' }), enabled && staged?.canRedo === true);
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
