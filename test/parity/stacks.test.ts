import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, test } from 'vitest';
import { debianPackage, ociImage } from '../support/layered.js';
import { needs, UNIX } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { archiveOf, described, stored } from './entries.js';
import { allFronts } from './fronts/all.js';
import { EVERY_VERB } from './questions/index.js';
import { disagreements, type Sample } from './trial.js';

beforeEach(() => needs(UNIX));

const LAYERS = [
  ['r/', 'r/f: old', 'r/d/h => r/f', 'r/d/i => r/f', 'r/gone/x: one', 'r/l -> d'],
  ['r/', 'r/f: new', 'r/.wh.gone: ', 'r/l/n: two', 'r/d/j => r/f'],
].map((lines) => gzipSync(archiveOf(lines)));

/** The old content has lost its name, and the file that was written through a link has moved. */
const MERGED = {
  entries: [
    'r/d/h: old',
    'r/d/i => r/d/h',
    'r/l -> d',
    'r/',
    'r/f: new',
    'r/d/n: two',
    'r/d/j => r/f',
  ].map((line) => stored(line)),
  tree: described(['r/d/h: old', 'r/d/i: old', 'r/l -> d', 'r/f: new', 'r/d/n: two', 'r/d/j: new']),
  picks: ['r/d/i'],
  changes: ['r/f'],
};

function saved(bytes: Buffer) {
  const path = join(scratch(), 'sample');
  fs.writeFileSync(path, bytes);
  return path;
}

const SAMPLES: Record<string, () => Sample> = {
  'a stack': () => ({ ...MERGED, archive: saved(LAYERS[0]), stack: { with: [saved(LAYERS[1])] } }),
  'a container image': () => ({
    ...MERGED,
    archive: saved(ociImage({ tag: 'old', layers: [LAYERS[0]] }, { tag: 'new', layers: LAYERS })),
    stack: { image: true, tag: 'new' },
  }),
  'a Debian package': () => ({
    archive: saved(
      debianPackage({
        'control.tar': archiveOf(['a: one', 'b => a']),
        'data.tar': archiveOf(['a: two']),
      }),
    ),
    entries: ['a: two', 'DEBIAN/a: one', 'DEBIAN/b => DEBIAN/a'].map((line) => stored(line)),
    tree: described(['a: two', 'DEBIAN/a: one', 'DEBIAN/b: one']),
    portable: described(['sample/a: two', 'sample/DEBIAN/a: one', 'sample/DEBIAN/b: one']),
    picks: ['DEBIAN/b'],
    changes: [],
  }),
};

test.for(Object.entries(SAMPLES))('every front gives one answer for %s', async ([, make]) => {
  const [sample, folder] = [make(), scratch()];
  const fronts = Object.values(allFronts({ reusesJobThread: true }));
  const found = await Promise.all(
    fronts.map((it) => disagreements(it, sample, EVERY_VERB, folder)),
  );
  expect(found.flat()).toEqual([]);
});
