import './extract.css';
import { useState, type ReactNode } from 'react';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import { useCommand } from '../../state/commands.js';
import { hasUnsaved, useEdits } from '../../state/edits.js';
import { chooseLocation } from '../../state/locations.js';
import { useTree } from '../../state/tree.js';
import { CHOOSER_TITLE, ExtractDialog } from './extract-dialog.js';

/** Answers the Extract commands with their dialog. */
export function Extract({ status }: { status: ArchiveStatus }): ReactNode {
  const [opened, setOpened] = useState<{ folder?: string }>();
  const selection = useTree((tree) => tree.selection);
  const isCurrent = !useEdits(hasUnsaved) && !status.changedOnDisk;
  const chooseFirst = async (): Promise<void> => {
    const folder = await chooseLocation(CHOOSER_TITLE);
    if (folder !== undefined) setOpened({ folder });
  };
  useCommand('extract', () => setOpened({}), isCurrent);
  useCommand('extractSelection', () => setOpened({}), isCurrent && selection !== undefined);
  useCommand('extractTo', chooseFirst, isCurrent);
  if (opened === undefined || !isCurrent) return null;
  return (
    <ExtractDialog
      status={status}
      selected={selection}
      firstFolder={opened.folder}
      onClose={() => setOpened(undefined)}
    />
  );
}
