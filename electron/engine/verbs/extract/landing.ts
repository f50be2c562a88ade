// Says where an extraction from the window goes. The dialog's promise and the job both come from
// here.
import { join } from 'node:path';
import type { SelectionSummary } from '../../../../shared/extraction.js';
import type { Landing } from '../../../../shared/landing.js';
import { quoted } from '../../../../shared/visible-text.js';
import { type ByteString, fromText, isValidUtf8, toText } from '../../base/byte-string.js';
import { diskError, TarsierError } from '../../base/error.js';
import { fs, realPath } from '../../io/disk.js';
import { NAME_BYTES } from '../../model/path.js';
import { type Destination, folderNameFor, isEmptyFolder } from './destination.js';
import { freeFileName, freeName } from './free-names.js';
import { allowedName } from './refused-names.js';

const NOT_ONE_NAME = /[\0/]|^\.\.?$/;

export interface LandingRequest {
  /** The user chose this folder. It is filled if it is empty, and else gets one new item. */
  readonly folder: string;
  /** The user typed this for the new item. */
  readonly name: string | undefined;
  readonly archiveName: string;
  /** This is the only top-level item that will be written, which then needs no folder around it. */
  readonly root: SelectionSummary['root'];
}

export interface LandingPlan {
  readonly landing: Landing;
  readonly destination: Destination;
}

export function planLanding(request: LandingRequest): LandingPlan {
  try {
    fs.accessSync(request.folder, fs.constants.W_OK | fs.constants.X_OK);
    const real = realPath(fromText(request.folder));
    const root = request.root && isUsable(real, request.root.name) ? request.root : undefined;
    const makes = root?.isFolder === false ? 'file' : 'folder';
    if (request.name !== undefined && !isUsable(real, request.name)) {
      const message = `${quoted(request.name)} cannot be the name of a ${makes}; type a shorter or plainer one, without slashes.`;
      throw new TarsierError('invalid-argument', message);
    }
    // A path that is not text cannot travel to the page and back, so the way to it stands in.
    const folder = isValidUtf8(real) ? toText(real) : request.folder;
    const freeBytes = freeBytesIn(folder);
    if (request.name === undefined && makes === 'folder' && isEmptyFolder(real)) {
      return {
        landing: { path: folder, makes: 'contents', name: undefined, taken: undefined, freeBytes },
        destination: { into: folder },
      };
    }
    const wanted =
      request.name ??
      root?.name ??
      toText(allowedName(real, fromText(folderNameFor(request.archiveName))));
    const name = toText((makes === 'file' ? freeFileName : freeName)(real, fromText(wanted)));
    const path = join(folder, name);
    return {
      landing: { path, makes, name, taken: name === wanted ? undefined : wanted, freeBytes },
      destination: makes === 'file' ? { asFile: path } : { asFolder: path, root: root?.name },
    };
  } catch (error) {
    throw diskError(error, `extract into ${quoted(request.folder)}`);
  }
}

function isUsable(folder: ByteString, name: string): boolean {
  const bytes = fromText(name);
  const isOneName = name !== '' && !NOT_ONE_NAME.test(name) && bytes.length <= NAME_BYTES;
  return isOneName && allowedName(folder, bytes) === bytes;
}

/** Some network and virtual file systems give no figures at all. */
function freeBytesIn(folder: string): number | undefined {
  const { bavail, blocks, bsize } = fs.statfsSync(folder);
  return blocks > 0 ? bavail * bsize : undefined;
}
