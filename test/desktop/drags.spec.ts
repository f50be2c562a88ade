import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stallingArchive } from '../e2e/support/stalling.js';
import { makeTarball, namesIn, untar, writeTree } from '../e2e/support/tarballs.js';
import { treeIn } from '../e2e/support/tree.js';
import { expect, placeWindow, scanned, test } from './support/fixtures.js';

const PACKAGE = { 'pkg/a.txt': 'a', 'pkg/docs/b.txt': 'b', 'pkg/src/c.txt': 'c' };

test('a file is dragged in and moved, and the archive is saved', async ({
  start,
  screen,
  folder,
  showFolder,
}) => {
  const archive = makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE);
  const { page } = await start({ args: [archive] });
  const tree = treeIn(page);
  await scanned(page);
  const files = await showFolder(writeTree(join(folder, 'files'), { 'new.txt': 'new' }));
  await files.pickUpAll();
  await screen.dropOn(tree.label('a.txt'), page.getByText('Add to “pkg/”'));
  await expect(tree.row('new.txt')).toContainText('added');

  // The system has this drag, and brings it back to the window that it came from.
  await screen.pickUp(tree.label('a.txt'));
  await files.hover();
  await screen.dropOn(tree.label('src'), page.getByText('Move to “pkg/src/”'));
  await expect(tree.row('a.txt')).toContainText('moved');

  await screen.press('ctrl+s');
  await expect(page.getByText('Saved “pkg.tar.gz”')).toBeVisible();
  const names = namesIn(archive).filter((name) => name.endsWith('.txt'));
  expect(names.sort()).toEqual(['pkg/docs/b.txt', 'pkg/new.txt', 'pkg/src/a.txt', 'pkg/src/c.txt']);
});

test('split parts open as one archive, and New Archive has a target of its own', async ({
  start,
  screen,
  folder,
  showFolder,
}) => {
  const whole = readFileSync(makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE));
  const parts = { 'pkg.tar.gz.001': whole.subarray(0, 100), 'pkg.tar.gz.002': whole.subarray(100) };
  const { app, page } = await start();
  const files = await showFolder(writeTree(join(folder, 'files'), parts));
  await files.pickUpAll();
  await screen.dropOn(page.getByRole('heading', { level: 1 }), page.getByText('An archive opens'));
  await scanned(page);
  await expect(treeIn(page).label('a.txt')).toBeVisible();
  expect(app.windows()).toHaveLength(1);

  // The target covers the filter once the drag has come in.
  await files.pickUpAll();
  await screen.dropOn(treeIn(page).filter, page.locator('[data-aimed]').getByText('New Archive'));
  await expect(page.getByRole('dialog', { name: 'New Archive' })).toContainText('pkg.tar.gz.002');
});

test('files from different folders are dragged out, and arrive side by side', async ({
  start,
  screen,
  folder,
  showFolder,
}) => {
  const { page } = await start({ args: [makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE)] });
  const tree = treeIn(page);
  await scanned(page);
  const files = await showFolder(join(folder, 'files'));
  await tree.label('docs').dblclick();

  // This drag is over before it has begun. It must not hang on the pointer and spoil the next.
  await screen.flick(tree.label('src'), { x: 1200, y: 700 });
  await tree.label('b.txt').click();
  await tree.label('a.txt').click({ modifiers: ['Control'] });
  await expect(tree.selected).toHaveText(['b.txt', 'a.txt']);
  await screen.pickUp(tree.label('a.txt'));
  await files.receive();
  await expect.poll(() => files.names()).toEqual(['a.txt', 'b.txt']);
  await expect.poll(() => readFileSync(join(files.folder, 'b.txt'), 'utf8')).toBe('b');
});

test('a large file arrives at the first drag, though the hand keeps still', async ({
  start,
  screen,
  folder,
  home,
  showFolder,
}) => {
  const { archive, env, hold, release } = stallingArchive(home, folder);
  const { page } = await start({ args: [archive], env });
  await scanned(page);
  const files = await showFolder(join(folder, 'files'));
  hold();
  await screen.pickUp(treeIn(page).label('large.bin'));
  await files.approach();
  await expect(page.getByText('Keep holding')).toBeVisible();
  await expect(page.getByRole('progressbar', { name: 'Preparing' })).toBeVisible();
  release();
  await expect.poll(() => files.isWelcoming()).toBe(true);
  await screen.letGo();
  await expect.poll(() => files.names()).toEqual(['large.bin']);
});

test('entries are dragged to another window, and outlive the one they came from', async ({
  start,
  screen,
  folder,
  home,
}) => {
  const source = makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE);
  const target = makeTarball(join(folder, 'other.tar'), { 'other/x.txt': 'x' });
  const { app } = await start({ args: [source, target] });
  const from = await placeWindow(screen, app, 'pkg.tar.gz', { x: 20, y: 40, width: 900 });
  const to = await placeWindow(screen, app, 'other.tar', { x: 960, y: 40, width: 900 });
  await Promise.all([scanned(from), scanned(to)]);

  await screen.pickUp(treeIn(from).label('docs'));
  await screen.dropOn(treeIn(to).label('x.txt'), to.getByText('Add to “other/”'));
  await expect(treeIn(to).row('docs')).toContainText('added');
  await expect(from.getByRole('button', { name: 'Save', exact: true })).toBeHidden();
  await from.close();

  await screen.click(to.getByRole('button', { name: 'Save', exact: true }));
  await expect(to.getByText('Saved “other.tar”')).toBeVisible();
  const saved = untar(target, join(home, 'saved'));
  expect(readdirSync(join(saved, 'other'))).toEqual(['docs', 'x.txt']);
  expect(readFileSync(join(saved, 'other/docs/b.txt'), 'utf8')).toBe('b');
});
