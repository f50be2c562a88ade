import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTarball, namesIn, writeTree } from '../e2e/support/tarballs.js';
import { treeIn } from '../e2e/support/tree.js';
import { expect, scanned, test } from './support/fixtures.js';

test('pasted files are packed in an empty window, and added in an open archive', async ({
  start,
  screen,
  folder,
  showFolder,
}) => {
  const { page } = await start();
  const files = await showFolder(writeTree(join(folder, 'files'), { 'trip/day 1.txt': '1' }));
  await files.copyAll();
  await screen.click(page.getByRole('heading', { level: 1 }));
  await screen.press('ctrl+v');
  await expect(page.getByRole('dialog').getByLabel('Name', { exact: true })).toBeFocused();
  await expect(page.getByRole('button', { name: 'Create', exact: true })).toBeEnabled();
  await screen.press('Return');
  await scanned(page);
  expect(namesIn(join(files.folder, 'trip.tar.gz'))).toEqual(['trip/', 'trip/day 1.txt']);

  const tree = treeIn(page);
  await screen.click(tree.label('day 1.txt'));
  await expect(tree.selected).toHaveText(['day 1.txt']);
  await screen.press('ctrl+v');
  await expect(tree.row('trip').filter({ hasText: 'added' })).toHaveAttribute('aria-level', '2');
});

test('entries are copied to the file manager, and to another folder of the archive', async ({
  start,
  screen,
  folder,
  showFolder,
}) => {
  const entries = { 'pkg/é #1.txt': 'one', 'pkg/docs/b.txt': 'b' };
  const { page } = await start({ args: [makeTarball(join(folder, 'pkg.tar.gz'), entries)] });
  const tree = treeIn(page);
  await scanned(page);
  const files = await showFolder(join(folder, 'files'));
  await screen.click(tree.label('é #1.txt'));
  await expect(tree.selected).toHaveText(['é #1.txt']);
  await screen.press('ctrl+c');
  await expect.poll(() => screen.clipboard('x-special/gnome-copied-files')).toContain('file://');

  await screen.click(tree.label('docs'));
  await expect(tree.selected).toHaveText(['docs']);
  await screen.press('ctrl+v');
  await expect(tree.rows.filter({ hasText: 'added' })).toHaveAttribute('aria-level', '3');

  await files.paste();
  await expect.poll(() => files.names()).toContain('é #1.txt');
  await expect.poll(() => readFileSync(join(files.folder, 'é #1.txt'), 'utf8')).toBe('one');
});
