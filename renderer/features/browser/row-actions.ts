import { countOf } from '../../../shared/format.js';
import type { PlacedRow, Selection } from '../../../shared/ipc/browse-calls.js';
import { api } from '../../ipc/api.js';
import { announce } from '../../state/announcements.js';
import { setOpen, show } from '../../state/navigation.js';
import { openNested } from '../../state/nested-archives.js';
import { isNamedLikeArchive } from './file-kinds.js';
import { openInProgram } from './temporary-copies.js';

/** Opens a row in the way that suits it, in answer to a double click or Enter. */
export async function activate(row: PlacedRow): Promise<void> {
  if (row.type === 'directory') await setOpen(row, row.isOpen !== true);
  else if (row.type === 'symlink') await show({ link: row.node });
  else if (isNamedLikeArchive(row)) openNested(row.node);
  else openInProgram({ nodes: [row.node] });
}

export async function copyPaths(selection: Selection): Promise<void> {
  await api.copyText({ text: await api.selectedPaths({ selection }) });
  announce({ tone: 'success', message: `Copied ${countOf(selection.nodes.length, 'path')}.` });
}
