// Puts files on the clipboard of a Linux desktop, in the forms that file managers paste.
import { pathToFileURL } from 'node:url';
// Electron 33 has no `ClipboardItem`, so importing that by name would fail there.
import electron from 'electron';

const URI_LIST = 'text/uri-list';
/** The file managers of GNOME, Xfce, MATE and Cinnamon read this, and some read nothing else. */
const GNOME_FILES = 'x-special/gnome-copied-files';

/** This is the clipboard of Electron 33, which holds one such form at a time. */
interface BufferClipboard {
  writeBuffer(format: string, buffer: Buffer): void;
  readBuffer(format: string): Buffer;
}

const older =
  'writeBuffer' in electron.clipboard
    ? (electron.clipboard as unknown as BufferClipboard)
    : undefined;

let lastPut: readonly string[] = [];

export async function putFilesOnClipboard(paths: readonly string[]): Promise<void> {
  lastPut = paths;
  if (older === undefined) {
    const forms = {
      [URI_LIST]: uriList(paths),
      [`electron application/osclipboard;format="${GNOME_FILES}"`]: new Blob([gnomeFiles(paths)]),
    };
    await electron.clipboard.write([new electron.ClipboardItem(forms)]);
  } else if (/KDE|LXQt/i.test(process.env.XDG_CURRENT_DESKTOP ?? '')) {
    older.writeBuffer(URI_LIST, Buffer.from(uriList(paths)));
  } else {
    older.writeBuffer(GNOME_FILES, Buffer.from(gnomeFiles(paths)));
  }
}

/**
 * Gives the files that were put there in GNOME's form alone, which a paste event does not carry.
 */
export function ownFilesOnClipboard(): readonly string[] {
  if (older === undefined || lastPut.length === 0) return [];
  return older.readBuffer(GNOME_FILES).toString() === gnomeFiles(lastPut) ? lastPut : [];
}

function uriList(paths: readonly string[]): string {
  return paths.map((path) => `${pathToFileURL(path).href}\r\n`).join('');
}

function gnomeFiles(paths: readonly string[]): string {
  return ['copy', ...paths.map((path) => pathToFileURL(path).href)].join('\n');
}
