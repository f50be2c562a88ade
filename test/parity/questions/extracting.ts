// What each way of extracting must give, given the tree that a whole extraction gives.
import type { Extracting } from '../fronts/front.js';
import {
  depthOf,
  filtered,
  follow,
  isFile,
  isSymlink,
  isWithin,
  normalised,
  pathsThroughLinks,
  stripped,
  valueAt,
  withFolders,
} from '../tree.js';
import type { Question, Trial } from '../trial.js';

const whole: Question = async (trial) => {
  const { tree, notices } = await trial.extract();
  trial.expect('extract', tree, trial.sample.tree);
  const said = notices.filter(({ kind }) => kind === 'skipped').map(({ path }) => normalised(path));
  const silent = trial.skipped.filter((name) => !said.includes(name));
  trial.expect('left out in silence', silent, []);
};

const withoutTop: Question = async (trial) => {
  const { entries, tree } = trial.sample;
  // As in GNU tar, a leading `.` counts as a name, so such paths would each lose something else.
  if (entries.some(({ path }) => path.startsWith('./'))) return;
  if (trial.front.picksRows) return;
  const { tree: got } = await trial.extract({ strip: 1, unsafe: 'contain' });
  trial.expect('extract, stripped', got, stripped(tree, 1));
};

const copied: Question = async (trial) => {
  const { tree } = trial.sample;
  const { tree: got } = await trial.extract({ links: 'copy' });
  // How far a circle of folders is unrolled is open, so only what is there must be right.
  const needed = [...Object.keys(tree), ...pathsThroughLinks(tree)].filter(
    (path) => tree[path] === '/' || isFile(valueAt(tree, path)),
  );
  const expected = [...needed, ...Object.keys(got)].map((path) => [path, valueAt(tree, path)]);
  trial.expect('extract, links copied', got, Object.fromEntries(expected));
  const { tree: fromLibrary } = await trial.reference('copy');
  trial.expect('extract, links copied, beside the library', got, fromLibrary);
};

async function select(trial: Trial, path: string, how: Extracting & { strip: number }) {
  const { strip, links } = how;
  const what = `extract ${path}, stripping ${strip}, links ${links}`;
  const all = links === 'copy' ? (await trial.reference(links)).tree : trial.sample.tree;
  const chosen = filtered(all, (other) => isWithin(other, path));
  const expected = stripped(withFolders(chosen), strip);

  await trial.attempt(what, async () => {
    const { tree, notices } = await trial.extract({ ...how, path });
    const [landed = ''] = Object.keys(stripped({ [path]: '' }, strip));
    // Where the one chosen entry is left out, the folders above it may have been made.
    const isSpare = (other: string) => !(other in expected) && isWithin(landed, other);
    const got = filtered(tree, (other, value) => value !== '/' || !isSpare(other));
    trial.expect(what, got, expected);

    const silent = Object.keys(chosen).filter((link) => {
      const [newPath = ''] = Object.keys(stripped({ [link]: '' }, strip));
      const hasLostTarget = valueAt(all, link) && follow(expected, newPath) === 'missing';
      const isNoted = notices.some(
        ({ kind, path }) => kind === 'note' && [link, newPath].includes(normalised(path)),
      );
      return isSymlink(chosen[link]) && hasLostTarget && !isNoted;
    });
    trial.expect(`${what}: dangling without a note`, silent, []);
  });
}

const selected: Question = async (trial) => {
  const { front, sample } = trial;
  const hasDots = sample.entries.some(({ path }) => path.startsWith('./'));
  for (const path of sample.picks) {
    if (!trial.names.some((name) => isWithin(name, path))) continue;
    const strips = front.isSlow || hasDots ? [0] : [0, depthOf(path)];
    for (const strip of front.picksRows ? [depthOf(path)] : new Set(strips)) {
      // A symlink that is lifted out of its folder may point above the destination.
      await select(trial, path, { strip, links: 'keep', unsafe: strip > 0 ? 'contain' : 'stop' });
      await select(trial, path, { strip, links: 'copy' });
    }
  }
};

export const EXTRACTING = { whole, withoutTop, copied, selected };
