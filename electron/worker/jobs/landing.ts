import { dirname, join } from 'node:path';
import type { SelectionSummary } from '../../../shared/ipc/browse-calls.js';
import type { Input } from '../../../shared/ipc/map.js';
import { quoted } from '../../../shared/visible-text.js';
import { diskError } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import { NAME_BYTES } from '../../engine/model/index.js';
import { type Destination, folderNameFor, freeName } from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

/** What `freeName` may add to a name that is taken. */
const NUMBER_BYTES = 8;

const NOT_ONE_NAME = process.platform === 'win32' ? /[\0-\x1f<>:"/\\|?*]|[. ]$/ : /[\0/]|^\.\.?$/;

export const planExtraction: Handler<'planExtraction'> = async (target) => {
  const destination = await destinationOf(target);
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
};

/** The dialog's promise and the extraction itself both come from here, so that they agree. */
export async function destinationOf(target: Input<'planExtraction'>): Promise<Destination> {
  const { folder, selection } = target;
  if (folder !== undefined && extractingInto(folder, () => isEmpty(folder))) {
    return { into: folder };
  }
  const [source, { root }] = await Promise.all([
    askArchive('archiveSource', undefined),
    askArchive('summarizeSelection', { selection }),
  ]);
  return {
    inside: folder ?? dirname(source.outermostPath),
    name: nameOf(root) ?? folderNameFor(source.name),
  };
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
