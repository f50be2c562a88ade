import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { dialog, nativeImage, shell } from 'electron';
import type { Input } from '../../shared/ipc/map.js';
import { quoted } from '../../shared/visible-text.js';
import type { AppWindow } from './app-window.js';
import { WINDOW_ICON } from './built-files.js';
import { fs } from './disk.js';
import { mayRun } from './executable.js';
import { isInScratch } from './scratch.js';

const HEAD_BYTES = 4;
/** On Linux `openPath` never settles once it has started a program, so silence means success. */
const REFUSAL_MS = 1000;

export function dragCopies({ paths }: Input<'dragCopies'>, window: AppWindow): void {
  const [file] = paths;
  if (file === undefined) return;
  paths.forEach(assertIsCopy);
  const icon = nativeImage.createFromPath(WINDOW_ICON).resize({ width: 48 });
  window.native.webContents.startDrag({ file, files: paths, icon });
}

/** The question is asked here, and natively, so that a page cannot skip or answer it. */
export async function openCopy({ path }: Input<'openCopy'>, window: AppWindow): Promise<void> {
  assertIsCopy(path);
  const name = basename(path);
  const stats = fs.lstatSync(path);
  if (stats.isSymbolicLink())
    throw new Error(`${quoted(name)} is a link. Open its target instead.`);

  const file = stats.isFile() ? { mode: stats.mode, head: readHead(path) } : undefined;
  if (mayRun(name, file) && !(await confirmRun(name, window))) return;
  // Changes to the copy would go when it does, so the other program should refuse to save them.
  if (file) fs.chmodSync(path, stats.mode & 0o500);
  const refusal = await Promise.race([shell.openPath(path), delay(REFUSAL_MS, '')]);
  if (refusal !== '') throw new Error(`Cannot open ${quoted(name)}: ${refusal}`);
}

function assertIsCopy(path: string): void {
  if (!isInScratch(path))
    throw new Error('Only a copy of an entry can be handed to another program.');
}

function readHead(path: string): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  const fd = fs.openSync(path, 'r');
  try {
    return head.subarray(0, fs.readSync(fd, head));
  } finally {
    fs.closeSync(fd);
  }
}

async function confirmRun(name: string, window: AppWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window.native, {
    type: 'warning',
    message: `${quoted(name)} may be a program`,
    detail: 'Opening it could run it, with access to all your files. Go on only if you trust it.',
    buttons: ['Cancel', 'Open Anyway'],
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  });
  return response === 1;
}
