// What the verbs that write nothing must say of an archive, given the tree that it extracts to.
import fs from 'node:fs';
import { archiveOf } from '../entries.js';
import { BINARY, type OpenedArchive } from '../fronts/front.js';
import { library } from '../fronts/library.js';
import { filtered, isFile, isWithin, normalised, valueAt, withFolders } from '../tree.js';
import { orRefused, type Question, REFUSED, type Trial } from '../trial.js';

const list: Question = async (trial) => {
  const { entries, tree } = trial.sample;
  // Of duplicates, the last counts.
  const byName = (listed: { path: string; type: string; size?: number }[]) =>
    Object.fromEntries(
      listed
        .map(({ path, type, size }) => [normalised(path), type === 'file' ? size : type])
        .filter(([path]) => path !== ''),
    );
  const sized = entries.map((entry) => ({ ...entry, size: tree[normalised(entry.path)]?.length }));
  const listed = byName(await trial.opened.list());
  trial.expect('list', listed, byName(sized));
  const unlisted = Object.keys(tree).filter((path) => !(path in withFolders(listed)));
  trial.expect('extracted but not listed', unlisted, []);
};

const cat: Question = async (trial) => {
  for (const path of trial.sample.picks) {
    const hasRow = trial.names.some((name) => isWithin(name, path));
    if (trial.front.picksRows && !hasRow) continue;
    const value = valueAt(trial.sample.tree, path);
    const got = await orRefused(trial.opened.cat(path));
    trial.expect(`cat ${path}`, got, isFile(value) ? value : REFUSED);
  }
};

const check: Question = async (trial) => {
  const { archive, encoding, stack } = trial.sample;
  const report = async (opened: OpenedArchive) =>
    (await opened.check()).map(({ severity, code, path }) => `${severity} ${code} ${path}`).sort();
  const got = await report(trial.opened);
  trial.expect('check', got, await report(await library.open(archive, { encoding, ...stack })));
  const errors = got.filter((line) => line.startsWith('error'));
  trial.expect('errors in what extracts safely', errors, []);
};

const search: Question = async (trial) => {
  if (trial.opened.search === undefined) return;
  const found = (await trial.opened.search('[a-z]')).map(
    ({ path, text }) => [normalised(path), text] as const,
  );
  const expected = Object.entries(filtered(trial.sample.tree, (_, value) => isFile(value))).map(
    ([path, value]) => `${path}: ${value.includes('\0') ? BINARY : value}`,
  );
  // A search also looks in the earlier versions of a name, which the listing shows too.
  const isStoredTwice = (path: string) => trial.names.filter((name) => name === path).length > 1;
  const got = found
    .filter(([path, text]) => expected.includes(`${path}: ${text}`) || !isStoredTwice(path))
    .map(([path, text]) => `${path}: ${text}`);
  trial.expect('search', [...new Set(got)].sort(), expected.sort());
};

/** An entry that extraction leaves out may count as missing from the other side. */
async function differencesFrom(trial: Trial, other: string) {
  return (await trial.opened.compare!(other))
    .filter(({ change, path }) => change !== 'removed' || !trial.skipped.includes(path))
    .map(({ change, path, fields }) => `${change} ${path} ${fields.join()}`)
    .sort();
}

const compare: Question = async (trial) => {
  if (trial.opened.compare === undefined) return;
  const { folder } = await trial.reference();
  trial.expect('compare with its extraction', await differencesFrom(trial, folder), []);

  const items = Object.entries(trial.sample.tree);
  const other = trial.place('.tar');
  const lines = items.map(([path, value]) => {
    if (isFile(value)) return `${path}: ${value.toUpperCase()}`;
    return value === '/' ? `${path}/` : `${path} ${value}`;
  });
  fs.writeFileSync(other, archiveOf(lines));
  trial.expect(
    'compare with a plain archive whose files all differ',
    await differencesFrom(trial, other),
    items.flatMap(([path, value]) => (isFile(value) ? [`changed ${path} content`] : [])).sort(),
  );
};

export const READING = { list, cat, check, search, compare };
