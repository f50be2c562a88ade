// For a longer hunt: PARITY_SEED=7 PARITY_SCALE=20 npx vitest run test/parity/generated.test.ts
import fs from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { needs, UNIX } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { archiveOf, stored } from './entries.js';
import { allFronts } from './fronts/all.js';
import type { Front } from './fronts/front.js';
import { library } from './fronts/library.js';
import { leavesOf } from './model.js';
import { EVERY_VERB } from './questions/index.js';
import { RARE_CASES } from './rare-cases.js';
import { filtered, folderOf, pathsThroughLinks, treeAt } from './tree.js';
import { disagreements, orRefused, REFUSED } from './trial.js';

const SEED = Number(process.env.PARITY_SEED ?? 1);
const SCALE = Number(process.env.PARITY_SCALE ?? 1);

beforeEach(() => needs(UNIX));

// So few names make duplicates, chains and loops common. No name is both a folder and something
// else, since extraction renames one of those.
const FOLDERS = ['r/d', 'r/e', 'r/d/e'];
const LEAVES = ['r/a', 'r/b', 'r/c', 'r/d/a', 'r/d/b', 'r/e/a', 'r/d/e/a'];

/** `target` counts through the paths that the archive has, so that most links lead somewhere. */
const step = fc.record({
  type: fc.constantFrom('file', 'file', 'symlink', 'symlink', 'hardlink', 'hardlink', 'folder'),
  name: fc.nat(LEAVES.length - 1),
  target: fc.nat(11),
  onward: fc.constantFrom('', '', '', '', '', '', '/a', '/a', '/b', '/e/a', '/../a'),
});

const archives = fc.array(step, { minLength: 1, maxLength: 8, size: 'max' }).map((steps) => {
  const paths = steps.map(({ type, name }) =>
    type === 'folder' ? FOLDERS[name % FOLDERS.length]! : LEAVES[name]!,
  );
  const targets = [...paths, ...new Set(paths.map(folderOf)), 'r/absent'];
  return steps.map(({ type, target, onward }, at) => {
    const [path, goal] = [paths[at]!, targets[target % targets.length]!];
    if (type === 'folder') return `${path}/`;
    if (type === 'file') return `${path}: text${at}`;
    if (type === 'hardlink') return `${path} => ${goal}${onward}`;
    return `${path} -> ${posix.relative(folderOf(path), goal) || '.'}${onward}`;
  });
});

async function expectOneAnswer(front: Front, lines: string[], choice: number, folder: string) {
  const archive = join(folder, 'sample.tar');
  fs.writeFileSync(archive, archiveOf(lines));
  const opened = await library.open(archive);
  const isRefused = (await orRefused(opened.extract(join(folder, 'whole')))) === REFUSED;
  const isUnsafe = (await opened.check()).some(({ severity }) => severity === 'error');
  if (isRefused !== isUnsafe) throw new Error('The report and extraction disagree on safety.');
  fc.pre(!isUnsafe);

  const tree = treeAt(join(folder, 'whole'));
  const entries = lines.map((line) => stored(line));
  expect(filtered(tree, (_, value) => value !== '/')).toEqual(leavesOf(entries));
  const names = [...new Set([...entries.map(({ path }) => path), ...Object.keys(tree)])];
  const one = (paths: string[]) => [paths[choice % paths.length]!];
  const paths = [...names, ...pathsThroughLinks(tree)];
  const picks = front.isSlow ? one(paths) : paths;
  const changes = one(names.filter((name) => name !== 'r'));
  const sample = { archive, entries, tree, picks, changes };
  const found = await disagreements(front, sample, EVERY_VERB, folder);
  if (found.length > 0) throw new Error(found.join('\n'));
}

test.for([
  ['library', 40],
  ['window', 10],
  ['command', 1],
] as const)(
  'the %s gives one answer for generated archives',
  { timeout: 120_000 * Math.max(1, SCALE) },
  async ([name, runs]) => {
    const front = allFronts({ reusesJobThread: true })[name];
    const work = scratch();
    const property = fc.asyncProperty(archives, fc.nat(20), async (lines, choice) => {
      const folder = fs.mkdtempSync(join(work, 'run-'));
      await expectOneAnswer(front, lines, choice, folder).finally(() =>
        fs.rmSync(folder, { recursive: true }),
      );
    });
    await fc.assert(property, {
      // Each front gets archives of its own.
      seed: SEED * 1000 + runs,
      numRuns: Math.ceil(runs * SCALE),
      includeErrorInReport: true,
      // Shrinking through a process for each verb would take minutes.
      endOnFailure: front.isSlow,
    });
  },
);

test.for(RARE_CASES.map((lines) => lines.join(', ')))('one answer for %s', async (entries) => {
  const { library, window } = allFronts({ reusesJobThread: true });
  for (const front of [library, window])
    await expectOneAnswer(front, entries.split(', '), 0, scratch());
});
