// What every front must do with a damaged archive, given the tree that salvage gets from it.
import fs from 'node:fs';
import { depthOf, filtered, lastName, normalised } from '../tree.js';
import { orRefused, type Question, REFUSED } from '../trial.js';

const refusals: Question = async (trial) => {
  const { opened, sample } = trial;
  const { folder } = await trial.unpack(sample.archive, {}, { salvage: true });
  const [converted, copy] = [trial.place('.tar.gz'), trial.place('.tar.gz')];
  const verbs = {
    list: () => opened.list(),
    check: () => opened.check(),
    extract: () => opened.extract(trial.place()),
    search: () => opened.search?.('[a-z]'),
    compare: () => opened.compare?.(folder),
    edit: () => opened.edit?.({ type: 'remove', path: sample.changes[0]! }, trial.place('.tar')),
    convert: () => opened.convert(converted),
    portableCopy: () => opened.portableCopy?.(copy),
  };
  for (const [verb, start] of Object.entries(verbs)) {
    const started: Promise<unknown> | undefined = start();
    if (started !== undefined) trial.expect(verb, await orRefused(started), REFUSED);
  }
  trial.expect('copies written', [converted, copy].filter(fs.existsSync), []);
};

/** The window previews what came before the damage, and the other fronts refuse to. */
const cat: Question = async (trial) => {
  for (const path of trial.sample.picks) {
    const got = await orRefused(trial.opened.cat(path));
    if (got !== REFUSED) trial.expect(`cat ${path}`, got, trial.sample.tree[path]);
  }
};

const salvage: Question = async (trial) => {
  const { tree, picks } = trial.sample;
  const whole = await trial.extract();
  trial.expect('salvage', whole.tree, tree);
  const isSaid = whole.notices.some(({ kind }) => kind === 'lost');
  trial.expect('a notice of the loss', isSaid, true);

  const listed = (await trial.opened.list()).map(({ path }) => normalised(path));
  const files = Object.keys(filtered(tree, (_, value) => value !== '/'));
  const unlisted = files.filter((path) => !listed.includes(path.replace(/\.partial$/, '')));
  trial.expect('salvaged but not listed', unlisted, []);

  for (const path of picks) {
    const { tree: got } = await trial.extract({ path, strip: depthOf(path) });
    trial.expect(`salvage ${path}`, got, { [lastName(path)]: tree[path] });
  }
};

export const DAMAGED = { refusals, cat };
export const SALVAGING = { salvage };
