import { countOf } from '../../shared/format.js';
import type { PlacedRow, Selection } from '../../shared/ipc/browse-calls.js';
import { openInProgram } from '../extract/take-out.js';
import { announce } from '../frame/announcements.js';
import { api } from '../ipc/api.js';
import { isNamedLikeTarball } from './file-kinds.js';
import { setOpen, show } from './navigation.js';
import { openNested } from './nesting.js';

/** What a double click or Enter does. */
export async function activate(row: PlacedRow): Promise<void> {
  if (row.type === 'directory') await setOpen(row, row.isOpen !== true);
  else if (row.type === 'symlink') await show({ link: row.node });
  else if (isNamedLikeTarball(row)) openNested(row.node);
  else openInProgram({ nodes: [row.node] });
}

export async function copyPaths(selection: Selection): Promise<void> {
  await api.copyText({ text: await api.selectedPaths({ selection }) });
  announce({ tone: 'success', message: `Copied ${countOf(selection.nodes.length, 'path')}.` });
}
