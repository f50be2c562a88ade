import type { Difference } from '../../../shared/difference.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { fs } from '../../engine/io/index.js';
import { filesOf, sourceOf } from '../../engine/read/index.js';
import { Comparison } from '../../engine/verbs/compare/index.js';
import type { Handler } from '../call.js';
import { itemsOf, packOptions } from './contents.js';

const MOST_LISTED = 1000;

export const verify: Handler<'verifyArchive'> = async (request, context) => {
  const { archive, contents, times, owners } = request;
  const source = sourceOf(archive);
  const packing = {
    ...packOptions(contents, emptySample()),
    keepGoing: true,
    ownFiles: filesOf(source).map(({ path }) => fs.statSync(path)),
  };
  const notices = emptySample();
  const comparison = await Comparison.of(
    source,
    { name: '', items: itemsOf(contents), packing },
    {
      ...context,
      times,
      owners,
      xattrs: packing.xattrs,
      // The notes of a walk were shown when the archive was made.
      onNotice: (notice) => {
        if (notice.kind !== 'note') addNotice(notices, notice);
      },
    },
  );
  const differences: Difference[] = [];
  let count = 0;
  for await (const difference of comparison.differences())
    if (count++ < MOST_LISTED) differences.push(difference);
  return { count, differences, notices };
};
