import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { fs } from '../../engine/io/index.js';
import {
  describeUnfinished,
  keepFiles,
  pendingRollbacks,
  rollBack,
} from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { grant } from '../port.js';

export const unfinishedExtractions: Handler<'unfinishedExtractions'> = () =>
  pendingRollbacks().map(({ folder }) => {
    grant(folder);
    return describeUnfinished(folder);
  });

export const leftBehind: Handler<'leftBehind'> = ({ folder }) =>
  fs.existsSync(folder) ? describeUnfinished(folder) : undefined;

export const undo: Handler<'rollBack'> = async ({ folder }, context) => {
  const { kept } = await rollBack(folder, context);
  const notices = emptySample();
  const message = 'It was added or changed since, so it stays.';
  for (const path of kept) addNotice(notices, { kind: 'note', path, message });
  return notices;
};

export const keep: Handler<'keepFiles'> = ({ folder }) => keepFiles(folder);
