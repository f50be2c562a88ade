import { basename } from 'node:path';
import type { Sides } from '../../../shared/ipc/tool-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import type { JobOptions } from '../../engine/base/index.js';
import { IndexCache } from '../../engine/read/index.js';
import {
  asImageIfOne,
  compareSides,
  lineDiffs,
  type Side,
  sideOf,
} from '../../engine/verbs/compare/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

export const compare: Handler<'compare'> = async (request, context) => {
  const notices = emptySample();
  const counts = { added: 0, removed: 0, changed: 0 };
  let roots: readonly [string, string] = ['', ''];
  let room: number = LIMITS.windowResults;
  await compareSides(...(await sidesOf(request, context)), {
    ...request,
    ...context,
    onNotice: (notice) => addNotice(notices, notice),
    onRoots: (found) => (roots = found),
    onDifference: (difference) => {
      counts[difference.change]++;
      if (room-- > 0) context.stream(difference);
      return undefined;
    },
  });
  return { counts, roots, notices };
};

export const diffLines: Handler<'diffLines'> = async (request, context) => {
  const options = { ...context, cache: new IndexCache() };
  for await (const [, diff] of lineDiffs(...(await sidesOf(request, context)), [request], options))
    return diff;
  return undefined;
};

async function sidesOf(
  { other, otherFirst }: Sides,
  { signal }: JobOptions,
): Promise<[Side, Side]> {
  const shown = await askArchive('archiveSource', undefined);
  const stored = { ...sideOf(other, shown), name: basename(other) };
  const second = shown.image === true ? await asImageIfOne(stored, shown.tag, { signal }) : stored;
  return otherFirst ? [second, shown] : [shown, second];
}
