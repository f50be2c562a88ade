// Hands the temporary copies of entries to other programs.
import { basename } from 'node:path';
import { dialog, nativeImage } from 'electron';
import type { DragEnding } from '../../shared/ipc/copy-calls.js';
import type { Input } from '../../shared/ipc/map.js';
import { createQueue } from '../../shared/queue.js';
import { quoted } from '../../shared/visible-text.js';
import type { AppWindow } from './app-window.js';
import { fs } from './disk.js';
import { mayRun } from './executable.js';
import { putFilesOnClipboard } from './file-clipboard.js';
import { nudgePointer } from './nudge-pointer.js';
import { discardCopy, isInScratch, lendCopy } from './scratch.js';
import { openInUsualProgram } from './usual-program.js';

const HEAD_BYTES = 4;

/** No system says when another program has finished with a file, so these are generous guesses. */
const LOAN_SECONDS = { dragged: 30, onClipboard: 3600, opened: 12 * 3600 };
const SLOW_DISK_BYTES_PER_SECOND = 1e6;

export async function discardCopies(
  { folder }: Input<'discardCopies'>,
  window: AppWindow,
): Promise<void> {
  assertIsCopy(folder);
  await discardCopy(folder, window);
}

export function dragCopies(request: Input<'dragCopies'>, window: AppWindow): DragEnding {
  const { paths, image } = request;
  const [file] = paths;
  // A drag that began with the button up would hang on the pointer, and land at the next click.
  if (file === undefined || !window.isButtonDown) return 'missed';
  lend(request, LOAN_SECONDS.dragged);
  const { pixels, ...size } = image;
  const icon = nativeImage.createFromBitmap(Buffer.from(pixels), size);
  nudgePointer();
  window.native.webContents.startDrag({ file, files: paths, icon });
  if (process.platform === 'darwin') return 'unknown';

  // Elsewhere the call returns when the drag ends, and the system has swallowed the release.
  window.isButtonDown = false;
  lend(request, LOAN_SECONDS.dragged);
  return 'over';
}

export async function clipCopies(request: Input<'clipCopies'>): Promise<void> {
  lend(request, LOAN_SECONDS.onClipboard);
  await putFilesOnClipboard(request.paths);
}

function lend({ paths, bytes }: Input<'clipCopies'>, seconds: number): void {
  paths.forEach(assertIsCopy);
  // The copies of one selection share a folder, and so a loan.
  for (const path of paths.slice(0, 1))
    lendCopy(path, seconds + bytes / SLOW_DISK_BYTES_PER_SECOND);
}

/** The question is asked here, and natively, so that a page cannot skip or answer it. */
export async function openCopy({ path }: Input<'openCopy'>, window: AppWindow): Promise<void> {
  assertIsCopy(path);
  const name = basename(path);
  const stats = fs.lstatSync(path);
  if (stats.isSymbolicLink())
    throw new Error(`${quoted(name)} is a link. Open its target instead.`);

  const file = stats.isFile() ? { mode: stats.mode, head: readHead(path) } : undefined;
  if (mayRun(name, file) && !(await inTurn(() => confirmRun(name, window)))) return;
  // Changes to the copy would go when it does, so the other program should refuse to save them.
  if (file) fs.chmodSync(path, stats.mode & 0o500);
  lendCopy(path, LOAN_SECONDS.opened);
  await openInUsualProgram(path);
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

/** Several files can be opened at once, and each question waits for the one before. */
const inTurn = createQueue();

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
