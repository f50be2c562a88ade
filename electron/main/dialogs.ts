import { basename, dirname, join } from 'node:path';
import { dialog, type OpenDialogOptions } from 'electron';
import { ARCHIVE_EXTENSIONS } from '../../shared/compression.js';
import type { Input } from '../../shared/ipc/map.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import type { AppWindow } from './app-window.js';

const ARCHIVE_FILTERS = [
  { name: 'Tar archives', extensions: [...ARCHIVE_EXTENSIONS, 'Z'] },
  { name: 'All files', extensions: ['*'] },
];

export async function choosePaths(
  { title, kind, multiple }: Input<'choosePaths'>,
  window: AppWindow,
): Promise<GivenPath[]> {
  const properties: OpenDialogOptions['properties'] =
    kind === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'];
  if (multiple) properties.push('multiSelections');
  const { canceled, filePaths } = await dialog.showOpenDialog(window.native, {
    title,
    properties,
    ...(kind === 'archive' && { filters: ARCHIVE_FILTERS }),
    ...(window.archive && { defaultPath: dirname(window.archive.path) }),
  });
  return canceled ? [] : filePaths.map((path) => window.grant(path));
}

export async function chooseSavePath(
  { title, name, beside }: Input<'chooseSavePath'>,
  window: AppWindow,
): Promise<GivenPath | undefined> {
  const neighbour = beside ?? window.archive?.path;
  const { canceled, filePath } = await dialog.showSaveDialog(window.native, {
    title,
    defaultPath: join(neighbour === undefined ? '' : dirname(neighbour), basename(name)),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled || filePath === '' ? undefined : window.grant(filePath);
}
