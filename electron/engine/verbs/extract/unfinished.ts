import type { Dirent } from 'node:fs';
import type { Unfinished } from '../../../../shared/ipc/extract-calls.js';
import { byteString, type ByteString } from '../../base/byte-string.js';
import { systemCode } from '../../base/error.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { joined } from '../../model/path.js';
import { folderCalled, recordOf } from './record-reader.js';

/** Says what an extraction that stopped part way has left behind. */
export function describeUnfinished(folder: string): Unfinished {
  const real = folderCalled(folder);
  const head = recordOf(real)?.head;
  return {
    folder,
    archive: head?.archive ?? '',
    canRollBack: head !== undefined,
    isNewFolder: typeof head?.firstMade === 'string',
    written: countInside(real),
  };
}

/** The record lists what was about to be written. Only the disk knows what was. */
export function countInside(top: ByteString): number {
  let count = 0;
  const folders = [top];
  for (let folder; (folder = folders.pop()) !== undefined;) {
    const items = itemsIn(folder);
    count += items.length;
    for (const item of items) {
      if (item.isDirectory()) folders.push(joined(folder, byteString(item.name)));
    }
  }
  return count;
}

/** A folder that was given a mode which shuts its owner out counts as one item. */
function itemsIn(folder: ByteString): Dirent[] {
  try {
    return fs.readdirSync(toDiskPath(folder), { encoding: 'latin1', withFileTypes: true });
  } catch (error) {
    if (systemCode(error) === 'EACCES') return [];
    throw error;
  }
}
