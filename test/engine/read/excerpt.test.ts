import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { excerptOf, readExcerpt } from '../../../electron/engine/read/excerpt.js';
import { selectNodes, summarizeNodes } from '../../../electron/engine/read/selected-nodes.js';
import { extractEntries } from '../../../electron/engine/verbs/extract/extract.js';
import { indexed } from '../../support/indexing.js';
import { file, folder, hardlink, symlink, tar } from '../../support/raw-tar.js';
import { scratch, treeOf } from '../../support/scratch.js';

const ARCHIVE = gzipSync(
  tar(
    hardlink('./p/early', './p/src/main.c'),
    folder('./p'),
    file('./p/docs/a', 'old'),
    file('./p/src/main.c', 'main'),
    hardlink('./p/src/again', './p/src/main.c'),
    hardlink('./p/links/old', './p/docs/a'),
    file('./p/docs/a', 'new'),
    hardlink('./p/links/one', './p/src/main.c'),
    hardlink('./p/links/two', './p/src/again'),
    file('./p/twice', 'first'),
    hardlink('./p/twice', './p/src/main.c'),
    symlink('./p/docs/near', 'a'),
    symlink('./p/docs/far', '../../p/src'),
    file('/p/absolute', 'x'),
  ),
);

async function extracted(paths: string[]) {
  const archive = await indexed(ARCHIVE);
  const { index } = archive;
  const nodes = paths.flatMap((path) => {
    const node = index.find(path);
    return [node, ...index.versionsOf(node).map((entry) => index.nodeOf(entry))];
  });
  const into = scratch();
  const skipped = [];
  // As it crosses from one thread to another.
  const excerpt = structuredClone(excerptOf(archive, selectNodes(index, nodes, 'keep').plan));
  const onNotice = ({ kind, path }) => kind === 'skipped' && skipped.push(path);
  const { error } = await extractEntries(
    readExcerpt(excerpt),
    { into },
    { unsafe: 'skip', onNotice },
  );
  expect(error).toBeUndefined();
  return { into, tree: treeOf(into), skipped, summary: summarizeNodes(archive, nodes) };
}

test.for([
  ['one file, without its folders', ['p/src/main.c'], { 'main.c': 'main' }],
  ['a folder', ['p/src'], { src: '/', 'src/main.c': 'main', 'src/again': 'main' }],
  [
    'a folder and something in it',
    ['p/src/again', 'p/src'],
    { src: '/', 'src/main.c': 'main', 'src/again': 'main' },
  ],
  [
    'files of two folders',
    ['p/docs/a', 'p/src/main.c'],
    { docs: '/', 'docs/a': 'new', src: '/', 'src/main.c': 'main' },
  ],
  ['only the second name of a file', ['p/src/again'], { again: 'main' }],
  ['a hard link that comes before its file', ['p/early'], { early: 'main' }],
  ['a hard link to a file that was replaced since', ['p/links/old'], { old: 'old' }],
  ['a hard link that replaces a file', ['p/twice'], { twice: 'main' }],
])('%s', async ([, paths, expected]) => {
  expect((await extracted(paths)).tree).toEqual(expected);
});

test('links to one file that is left out stay linked to each other', async () => {
  const { into, tree, summary } = await extracted(['p/links']);
  expect(tree).toEqual({
    links: '/',
    'links/old': 'old',
    'links/one': 'main',
    'links/two': 'main',
  });
  expect(fs.statSync(join(into, 'links/one')).nlink).toBe(2);
  expect(summary).toEqual({
    entries: 3,
    contentBytes: 7,
    unsafe: 0,
    links: 1,
    root: { name: 'links', isFolder: true },
    safeRoot: { name: 'links', isFolder: true },
    awkwardNames: { forWindows: 0, lookAlikes: 0, notText: 0, tooLong: 0 },
    preservables: [],
  });
});

test('the summary counts as unsafe just what extraction refuses', async () => {
  const { skipped, summary, tree } = await extracted(['p/docs', 'p/absolute']);
  expect(skipped.sort()).toEqual(['/absolute', 'docs/far']);
  expect(summary).toMatchObject({ unsafe: 2, root: undefined });
  expect(tree).toEqual({ docs: '/', 'docs/a': 'new', 'docs/near': '-> a' });
});

test('progress moves within one large file', async () => {
  const size = 8_000_000;
  const archive = await indexed(gzipSync(tar(file('p/large', 'x'.repeat(size)), file('p/other'))));
  const { plan } = selectNodes(archive.index, [archive.index.find('p/large')], 'keep');
  // With a clock that leaps, every step is due to report.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());

  const shares = [];
  const onProgress = ({ done, total }) => total === size && shares.push(done / total);
  await extractEntries(readExcerpt(excerptOf(archive, plan), { onProgress }), { into: scratch() });
  expect(shares.filter((share) => share > 0.2 && share < 0.8)).not.toEqual([]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
});
