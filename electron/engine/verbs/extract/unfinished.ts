import type { Unfinished } from '../../../../shared/ipc/extract-calls.js';
import { byteString, type ByteString, fromText } from '../../base/byte-string.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { joined } from '../../model/path.js';
import { recordPath } from './record.js';
import { readRecord } from './record-reader.js';

/** Says what an extraction that stopped part way has left behind. */
export function describeUnfinished(folder: string): Unfinished {
  const head = readRecord(recordPath(folder))?.head;
  return {
    folder,
    archive: head?.archive ?? '',
    canRollBack: head !== undefined,
    isNewFolder: typeof head?.firstMade === 'string',
    written: countInside(fromText(folder)),
  };
}

/** The record lists what was about to be written. Only the disk knows what was. */
function countInside(top: ByteString): number {
  let count = 0;
  const folders = [top];
  for (let folder; (folder = folders.pop()) !== undefined;) {
    const items = fs.readdirSync(toDiskPath(folder), { encoding: 'latin1', withFileTypes: true });
    count += items.length;
    for (const item of items) {
      if (item.isDirectory()) folders.push(joined(folder, byteString(item.name)));
    }
  }
  return count;
}
