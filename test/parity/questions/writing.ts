// What an archive that a verb writes must extract to, given the tree that the original gives.
import { join } from 'node:path';
import { makeTree } from '../../support/scratch.js';
import type { Change, Reading } from '../fronts/front.js';
import { filtered, folderOf, isFile, isWithin, moved, normalised, type Tree } from '../tree.js';
import type { Question, Trial } from '../trial.js';

/** A folder that no entry stands for goes with the last thing in it, so those are not compared. */
async function expectToHold(
  trial: Trial,
  what: string,
  write: (output: string) => Promise<unknown>,
  expected: Tree,
  reading?: Reading,
) {
  await trial.attempt(what, async () => {
    const output = trial.place('.tar.gz');
    await write(output);
    const { tree } = await trial.unpack(output, { unsafe: 'contain' }, reading);
    const folders = trial.sample.entries
      .filter(({ type }) => type === 'directory')
      .map(({ path }) => normalised(path));
    const solid = (all: Tree) =>
      filtered(all, (path, value) => value !== '/' || folders.includes(path));
    trial.expect(what, solid(tree), solid(expected));
  });
}

const edit: Question = async (trial) => {
  const { opened, sample } = trial;
  if (opened.edit === undefined) return;
  const { tree } = sample;
  const expectEdit = (change: Change, expected: Tree) =>
    expectToHold(
      trial,
      `edit, ${change.type} ${change.path}`,
      (output) => opened.edit!(change, output),
      expected,
    );

  for (const path of sample.changes) {
    const rest = filtered(tree, (other) => !isWithin(other, path));
    await expectEdit({ type: 'remove', path }, rest);

    const renamed = moved(tree, (other) =>
      isWithin(other, path) ? `${folderOf(path)}/renamed${other.slice(path.length)}` : other,
    );
    await expectEdit({ type: 'rename', path, name: 'renamed' }, renamed);

    if (!isFile(tree[path])) continue;
    const base = makeTree(trial.place(), { [path]: 'replaced' });
    await expectEdit({ type: 'add', path, base }, { ...tree, [path]: 'replaced' });
  }
};

const convert: Question = (trial) =>
  expectToHold(trial, 'convert', trial.opened.convert, trial.sample.tree);

const portableCopy: Question = async (trial) => {
  const { tree, portable = tree } = trial.sample;
  if (trial.opened.portableCopy === undefined) return;
  await expectToHold(trial, 'portable copy', trial.opened.portableCopy, portable, {});
};

const create: Question = async (trial) => {
  if (!('r' in trial.sample.tree)) return;
  const { folder } = await trial.reference();
  const pack = (output: string) => trial.front.create(output, join(folder, 'r'));
  await expectToHold(trial, 'create from its extraction', pack, trial.sample.tree, {});
};

export const WRITING = { edit, convert, portableCopy, create };
