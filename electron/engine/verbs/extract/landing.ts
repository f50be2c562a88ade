// Where an extraction from the window goes. The dialog's promise and the job both come from here.
import { join } from 'node:path';
import type { SelectionSummary } from '../../../../shared/ipc/browse-calls.js';
import type { Landing } from '../../../../shared/ipc/extract-calls.js';
import { quoted } from '../../../../shared/visible-text.js';
import { diskError } from '../../base/error.js';
import { fs } from '../../io/disk.js';
import { NAME_BYTES } from '../../model/path.js';
import { type Destination, folderNameFor, freeName } from './destination.js';

/** What `freeName` may add to a name that is taken. */
const NUMBER_BYTES = 8;

const NOT_ONE_NAME = process.platform === 'win32' ? /[\0-\x1f<>:"/\\|?*]|[. ]$/ : /[\0/]|^\.\.?$/;

/** Takes `folder` itself if it is empty, and otherwise a new folder in it. */
export function destinationIn(
  folder: string,
  archiveName: string,
  root: SelectionSummary['root'],
): Extract<Destination, { into: string } | { inside: string }> {
  if (extractingInto(folder, () => isEmpty(folder))) return { into: folder };
  return { inside: folder, name: nameOf(root) ?? folderNameFor(archiveName) };
}

export function landingOf(
  destination: Extract<Destination, { into: string } | { inside: string }>,
): Landing {
  const isInside = 'inside' in destination;
  const folder = isInside ? destination.inside : destination.into;
  return extractingInto(folder, () => {
    fs.accessSync(folder, fs.constants.W_OK | fs.constants.X_OK);
    const real = fs.realpathSync(folder);
    const { bavail, blocks, bsize } = fs.statfsSync(real);
    return {
      path: isInside ? join(real, freeName(real, destination.name)) : real,
      isOccupied: isInside,
      // Some network and virtual file systems give no figures at all.
      freeBytes: blocks > 0 ? bavail * bsize : undefined,
    };
  });
}

/** The name of a single top-level folder, if a folder on this system can have it. */
function nameOf(root: SelectionSummary['root']): string | undefined {
  if (root?.isFolder !== true || root.name === '' || NOT_ONE_NAME.test(root.name)) return undefined;
  return Buffer.byteLength(root.name) + NUMBER_BYTES <= NAME_BYTES ? root.name : undefined;
}

function isEmpty(folder: string): boolean {
  const listing = fs.opendirSync(folder);
  try {
    return listing.readSync() === null;
  } finally {
    listing.closeSync();
  }
}

function extractingInto<Result>(folder: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw diskError(error, `extract into ${quoted(folder)}`);
  }
}
