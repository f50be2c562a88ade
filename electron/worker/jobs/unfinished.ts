import type { Unfinished } from '../../../shared/ipc/extract-calls.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { byteString, type ByteString, fromText } from '../../engine/base/index.js';
import { fs, toDiskPath } from '../../engine/io/index.js';
import { joined } from '../../engine/model/index.js';
import { readRecord, recordPath } from '../../engine/verbs/extract/index.js';
import * as rollback from '../../engine/verbs/extract/rollback.js';
import type { Handler } from '../call.js';
import { grant } from '../port.js';

export const unfinishedExtractions: Handler<'unfinishedExtractions'> = () =>
  rollback.pendingRollbacks().map(({ folder }) => {
    grant(folder);
    return describeUnfinished(folder);
  });

export const leftBehind: Handler<'leftBehind'> = ({ folder }) =>
  fs.existsSync(folder) ? describeUnfinished(folder) : undefined;

export const rollBack: Handler<'rollBack'> = async ({ folder }, context) => {
  const { kept } = await rollback.rollBack(folder, context);
  const notices = emptySample();
  const message = 'It was added or changed since, so it stays.';
  for (const path of kept) addNotice(notices, { kind: 'note', path, message });
  return notices;
};

export const keepFiles: Handler<'keepFiles'> = ({ folder }) => rollback.keepFiles(folder);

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
