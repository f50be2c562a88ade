import { basename } from 'node:path';
import { isDamage } from '../../../shared/failure.js';
import type { Sides } from '../../../shared/ipc/tool-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import { addNotice, emptySample, type NoticeSample } from '../../../shared/notice-sample.js';
import { quoted } from '../../../shared/visible-text.js';
import { TarsierError } from '../../engine/base/index.js';
import { IndexCache } from '../../engine/read/index.js';
import { Comparison, lineDiffs, type Side } from '../../engine/verbs/compare/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

export const compare: Handler<'compare'> = async (request, context) => {
  const notices = emptySample();
  const comparison = await Comparison.of(...(await sidesOf(request, notices)), {
    ...request,
    ...context,
  });
  const counts = { added: 0, removed: 0, changed: 0 };
  let room: number = LIMITS.windowResults;
  for await (const difference of comparison.differences()) {
    counts[difference.change]++;
    if (room-- > 0) context.stream(difference);
  }
  return { counts, roots: comparison.roots, notices };
};

export const diffLines: Handler<'diffLines'> = async (request, context) => {
  const sides = await sidesOf(request, emptySample());
  for await (const [, diff] of lineDiffs(...sides, [request], context)) return diff;
  return undefined;
};

async function sidesOf({ other, otherFirst }: Sides, notices: NoticeSample): Promise<[Side, Side]> {
  const side = (input: string, name: string): Side => ({
    input,
    cache: new IndexCache(),
    onNotice: (notice) => addNotice(notices, { ...notice, path: notice.path || name }),
    explain: (error) => {
      const isAboutContent =
        error instanceof TarsierError && (isDamage(error) || error.code === 'not-tar');
      throw isAboutContent
        ? new TarsierError(error.code, `${quoted(name)}: ${error.message}`, error)
        : error;
    },
  });
  const { path, name, encoding } = await askArchive('archiveSource', undefined);
  const sides: [Side, Side] = [
    { ...side(path, name), encoding },
    { ...side(other, basename(other)), encoding },
  ];
  return otherFirst ? [sides[1], sides[0]] : sides;
}
