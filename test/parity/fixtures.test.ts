import { beforeEach, expect, test } from 'vitest';
import { needs, UNIX } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { FIXTURES } from './fixtures.js';
import { allFronts } from './fronts/all.js';
import type { Front } from './fronts/front.js';
import { DAMAGED, EVERY_VERB, SALVAGING } from './questions/index.js';
import { sampleOf } from './sample.js';
import { normalised, pathsThroughLinks } from './tree.js';
import { disagreements, type Sample } from './trial.js';

beforeEach(() => needs(UNIX));

/** The same sample, with every path picked. */
function thorough(sample: Sample): Sample {
  const { tree, entries } = sample;
  const names = entries.map(({ path }) => normalised(path)).filter(Boolean);
  const picks = new Set([...Object.keys(tree), ...names, ...pathsThroughLinks(tree)]);
  return { ...sample, picks: [...picks] };
}

const NAMED = FIXTURES.map((fixture) => [fixture.name, fixture] as const);

test.for(NAMED)('every front gives one answer for %s', async ([, fixture]) => {
  const sample = sampleOf(fixture);
  const folder = scratch();
  async function ask(front: Front) {
    if (!fixture.isDamaged)
      return disagreements(front, front.isSlow ? sample : thorough(sample), EVERY_VERB, folder);
    return [
      ...(await disagreements(front, sample, DAMAGED, folder)),
      ...(await disagreements(front, sample, SALVAGING, folder, { salvage: true })),
    ];
  }
  // A new thread for each job, as the app has it, doubles the time. One fixture shows that it works.
  const fronts = allFronts({ reusesJobThread: fixture !== FIXTURES[0] });
  const found = (await Promise.all(Object.values(fronts).map(ask))).flat();
  expect(found.length, found.join('\n')).toBe(0);
});
