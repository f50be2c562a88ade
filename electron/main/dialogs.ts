import { basename, dirname, join } from 'node:path';
import { dialog, type OpenDialogOptions } from 'electron';
import { ARCHIVE_FORMATS, FORMAT_EXTENSIONS } from '../../shared/archive-format.js';
import { ARCHIVE_EXTENSIONS } from '../../shared/compression.js';
import type { Input } from '../../shared/ipc/map.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import { withWholeExtension } from '../../shared/output-name.js';
import type { AppWindow } from './app-window.js';
import type { Desktop } from './desktop.js';
import { fs } from './disk.js';

/**
 * First parts, Android backups and installers are known by their content, but should be offered.
 */
const LIKELY_EXTENSIONS = ['aa', '00', '000', '001', 'ab', 'run'];

const ARCHIVE_FILTERS = [
  {
    name: 'Archives',
    extensions: [
      ...new Set([...ARCHIVE_EXTENSIONS, 'Z', ...FORMAT_EXTENSIONS, ...LIKELY_EXTENSIONS]),
      ...Object.values(ARCHIVE_FORMATS).flatMap((row) => row.documentExtensions),
    ],
  },
  { name: 'Tar archives', extensions: [...ARCHIVE_EXTENSIONS, 'Z'] },
  { name: 'All files', extensions: ['*'] },
];

/** Electron would start every dialog in Downloads, wherever the user has just been. */
let lastFolder: string | undefined;

export async function choosePaths(
  { title, kind, multiple }: Input<'choosePaths'>,
  window: AppWindow,
  { preferences }: Desktop,
): Promise<GivenPath[]> {
  const neighbour = window.archive?.path ?? preferences.current.recent[0];
  const defaultPath = lastFolder ?? (neighbour && dirname(neighbour));
  const properties: OpenDialogOptions['properties'] =
    kind === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'];
  if (multiple) properties.push('multiSelections');
  const { canceled, filePaths } = await dialog.showOpenDialog(window.native, {
    title,
    properties,
    ...(kind === 'archive' && { filters: ARCHIVE_FILTERS }),
    ...(defaultPath !== undefined && { defaultPath }),
  });
  const [first] = filePaths;
  if (canceled || first === undefined) return [];
  lastFolder = dirname(first);
  return filePaths.map((path) => window.grant(path));
}

export async function chooseSavePath(
  { title, name, extension }: Input<'chooseSavePath'>,
  window: AppWindow,
): Promise<GivenPath | undefined> {
  const archive = window.archive?.path;
  let defaultPath = join(archive === undefined ? '' : dirname(archive), basename(name));
  for (;;) {
    const { canceled, filePath } = await dialog.showSaveDialog(window.native, {
      title,
      defaultPath,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || filePath === '') return undefined;
    // The open archive keeps the name that it has, such as `serde.crate`.
    if (filePath === archive) return window.grant(filePath);
    const whole = join(dirname(filePath), withWholeExtension(basename(filePath), extension));
    const isTaken = fs.lstatSync(whole, { throwIfNoEntry: false }) !== undefined;
    if (whole === filePath || !isTaken) return window.grant(whole);
    // The system has not asked about this file. It will, once its dialog has the whole name.
    defaultPath = whole;
  }
}
