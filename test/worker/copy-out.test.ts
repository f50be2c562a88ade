import fs from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { file, folder, tar } from '../support/raw-tar.js';
import { scratch, treeOf } from '../support/scratch.js';
import { WorkerWindow } from '../support/worker-window.js';

const view = { sort: 'name', descending: false, filter: '' } as const;

/** Opens an archive, and gives a way to select rows by path. */
async function opened(...entries: Buffer[]) {
  const home = scratch();
  fs.writeFileSync(join(home, 'a.tar'), tar(...entries));
  const window = new WorkerWindow(join(home, 'copies'));
  onTestFinished(() => window.close());
  await window.open(join(home, 'a.tar'));
  await window.call('setOpen', { view, node: 0, open: true, deep: true });
  const { rows } = await window.call('rows', { view, start: 0, count: 100 });
  const select = (wanted: RegExp) => ({
    selection: { nodes: rows.filter(({ path }) => wanted.test(path)).map(({ node }) => node) },
  });
  return { window, select };
}

const contentsOf = (paths: string[]) =>
  Object.fromEntries(
    paths.map((path) => [
      basename(path),
      fs.statSync(path).isFile() ? fs.readFileSync(path, 'utf8') : treeOf(path),
    ]),
  );

test('each selected row becomes one item, wherever it lies', async () => {
  const { window, select } = await opened(
    file('top/a/one', '1'),
    file('top/a/other', 'not selected'),
    file('top/b/deep/two', '2'),
    file('top/b/whole/inner/three', '3'),
    file('top/b/whole/four', '4'),
  );
  const { paths } = await window.call('copyOut', select(/(one|two|whole|three)$/));
  expect(contentsOf(paths)).toEqual({
    one: '1',
    two: '2',
    whole: { inner: '/', 'inner/three': '3', four: '4' },
  });
});

test('namesakes are numbered, around the names that are taken', async () => {
  const { window, select } = await opened(
    file('a/notes.txt', 'a'),
    file('b/NOTES.txt', 'b'),
    file('c/notes (2).txt', 'c'),
    folder('d/notes.txt/', { mode: 0o555 }),
    file('d/notes.txt/x', 'd'),
  );
  const { paths } = await window.call('copyOut', select(/txt$/));
  expect(contentsOf(paths)).toEqual({
    'notes.txt': 'a',
    'NOTES (3).txt': 'b',
    'notes (2).txt': 'c',
    'notes (4).txt': { x: 'd' },
  });
});

test('every path can be handed over as text, though a folder’s name is not UTF-8', async () => {
  const { window, select } = await opened(file('caf\xe9/in.txt', '1'), file('b/\xff.txt', '2'));
  const { paths } = await window.call('copyOut', select(/txt$/));
  expect(Object.values(contentsOf(paths)).sort()).toEqual(['1', '2']);
});

test('the archive’s own worker copies only what is small', async () => {
  const { window, select } = await opened(file('small', 's'), file('large', Buffer.alloc(9 << 20)));
  const small = await window.call('copyOutIfSmall', select(/small/));
  expect(contentsOf(small!.paths)).toEqual({ small: 's' });
  expect(await window.call('copyOutIfSmall', select(/large/))).toBeUndefined();
});
