import { withArchive } from '../../engine/archive/archive-reader.js';
import { fs } from '../../engine/disk.js';
import { TarsierError } from '../../engine/error.js';
import type { Handler } from '../call.js';

export const areTarballs: Handler<'areTarballs'> = async ({ paths }, { signal }) => {
  try {
    for (const path of paths) {
      // Reading a pipe or a device would wait, and use up what it gives.
      if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() !== true) return false;
      const first = await withArchive(path, { signal }, (reader) => reader.next());
      if (first === undefined) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof TarsierError && error.code !== 'cancelled') return false;
    throw error;
  }
};
