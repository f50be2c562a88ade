import fs from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { archiveOf } from '../parity/entries.js';
import { ociImage } from '../support/layered.js';
import { makeTree, scratch, treeOf } from '../support/scratch.js';
import { WorkerWindow } from '../support/worker-window.js';

function newWindow() {
  const window = new WorkerWindow(scratch(), { reusesJobThread: true });
  onTestFinished(() => window.close());
  return window;
}

test('archives are ordered by their numbers, or else by their times', async () => {
  const window = newWindow();
  const orderOf = async (...oldestFirst: string[]) => {
    const folder = makeTree(scratch(), Object.fromEntries(oldestFirst.map((name) => [name, ''])));
    const paths = oldestFirst.map((name) => join(folder, name));
    paths.forEach((path, time) => fs.utimesSync(path, time, time));
    const ordered = await window.call('distinctArchives', { paths: paths.toReversed() });
    return ordered.map((path) => basename(path));
  };
  expect(await orderOf('t-9.tgz', 't-10.tgz', 't-1.tgz')).toEqual([
    't-1.tgz',
    't-9.tgz',
    't-10.tgz',
  ]);
  expect(await orderOf('full.tgz', 'daily-1.tgz')).toEqual(['full.tgz', 'daily-1.tgz']);
});

test('an image is compared with another by their files, and one layer can be extracted', async () => {
  const [window, folder] = [newWindow(), scratch()];
  const layers = [archiveOf(['d/key: secret', 'd/a: one']), archiveOf(['d/.wh.key: '])];
  const [newer, older] = [layers, layers.slice(0, 1)].map((own, place) => {
    const path = join(folder, 'ab'[place]);
    fs.writeFileSync(path, ociImage({ tag: `app:${own.length}`, layers: own }));
    return path;
  });
  expect((await window.open(newer)).stack).toMatchObject({ images: ['app:2'], layers: [] });
  await window.call('setStackView', { image: true, tag: 'app:2' });
  const only = { times: false, owners: false, modes: false };
  const { items } = await window.stream('compare', { other: older, otherFirst: true, ...only });
  expect(items).toMatchObject([{ change: 'removed', path: expect.stringMatching(/key$/) }]);

  await window.call('setStackView', { image: true, tag: 'app:2', layer: 1 });
  expect((await window.scanned()).stack).toMatchObject({ deleted: 1 });
  const out = scratch();
  await window.call('extract', { folder: out, links: 'keep', unsafe: 'stop' });
  expect(treeOf(out)).toEqual({ d: '/', 'd/key': 'secret', 'd/a': 'one' });
});
