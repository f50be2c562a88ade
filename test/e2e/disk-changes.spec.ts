import { renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { file, tar } from '../support/raw-tar.js';
import { isCommandEnabled, windowTitles } from './support/desktop.js';
import { answerOpenDialog, expect, expectAccessible, test } from './support/fixtures.js';
import { namesIn } from './support/tarballs.js';
import { treeIn, writeArchive } from './support/tree.js';

const FIRST = tar(file('p/a', 'aaa'), file('p/b', 'bbb'), file('p/c', 'ccc'), file('p/sub/d'));

const changesOf = (page: Page) => page.getByRole('region', { name: 'Changes' });
const saveButton = (page: Page) =>
  changesOf(page).getByRole('button', { name: 'Save', exact: true });

async function remove(page: Page, name: string) {
  const tree = treeIn(page);
  await expect(page.getByText('One top-level folder')).toBeVisible();
  await tree.label(name).click();
  await expect(tree.selected).toHaveText([name]);
  await tree.press('Delete');
  await expect(tree.row(name)).toContainText('deleted');
}

test('a touch costs nothing, and a move is called that', async ({ launch, folder }) => {
  const archive = writeArchive(folder, 'p.tar', FIRST);
  const { app, page } = await launch({ args: [archive] });
  const tree = treeIn(page);
  await remove(page, 'a');
  utimesSync(archive, 1000, 1000);
  await saveButton(page).click();
  await expect(page.getByText('Saved “p.tar”.')).toBeVisible();
  expect(namesIn(archive)).toEqual(['p/b', 'p/c', 'p/sub/d']);

  await remove(page, 'b');
  const moved = join(folder, 'moved.tar');
  renameSync(archive, moved);
  await expect(page.getByText('has been moved or deleted. Your changes are kept')).toBeVisible();
  await expect(tree.names).toHaveText(['p', 'sub', 'b', 'c']);
  await expect(saveButton(page)).toBeDisabled();
  expect(await isCommandEnabled(app, 'undo')).toBe(true);
  expect(await isCommandEnabled(app, 'reload')).toBe(false);
  await expectAccessible(page);

  await answerOpenDialog(app, [moved]);
  await page.getByRole('button', { name: 'Locate…' }).click();
  await expect.poll(() => windowTitles(app)).toEqual(['moved.tar — Tarsier']);
  await tree.label('c').click();
  await expect(page.getByRole('group', { name: 'Text of the file' })).toContainText('ccc');
  await saveButton(page).click();
  await expect(page.getByText('Saved “moved.tar”.')).toBeVisible();
  expect(namesIn(moved)).toEqual(['p/c', 'p/sub/d']);
});

test('edits outlast a damaged archive, and are made again on a new one', async ({
  launch,
  folder,
}) => {
  const archive = writeArchive(folder, 'p.tar', FIRST);
  const { page } = await launch({ args: [archive] });
  const tree = treeIn(page);
  await remove(page, 'a');
  await remove(page, 'b');
  await tree.label('sub').dblclick();

  writeFileSync(archive, FIRST.subarray(0, 700));
  await expect(page.getByText('cannot be read now')).toBeVisible();
  await expect(changesOf(page)).toContainText('2 deleted');

  // It has the size of the first, so only its content tells them apart.
  rmSync(archive);
  writeFileSync(
    archive,
    tar(file('p/a', 'AAA'), file('p/e', 'eee'), file('p/c', 'CCC'), file('p/sub/d')),
  );
  await expect(page.getByText('made again on the new version, except for 1 that')).toBeVisible();
  await expect(tree.names).toHaveText(['p', 'sub', 'd', 'a', 'c', 'e']);
  await expect(changesOf(page)).toContainText('1 deleted');
  await page.getByRole('button', { name: 'Show Which' }).click();
  await expect(page.getByRole('dialog')).toContainText(
    'Cannot remove “p/b”: it is not in the archive.',
  );
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await saveButton(page).click();
  await expect(page.getByText('Saved “p.tar”.')).toBeVisible();
  expect(namesIn(archive)).toEqual(['p/e', 'p/c', 'p/sub/d']);
});

test('makes a folder, and saving keeps what is open and selected', async ({ launch, folder }) => {
  const archive = writeArchive(folder, 'p.tar', FIRST);
  const { page } = await launch({ args: [archive] });
  const tree = treeIn(page);
  await expect(page.getByText('One top-level folder')).toBeVisible();
  await tree.label('sub').click();
  await expect(tree.selected).toHaveText(['sub']);
  await tree.press('ControlOrMeta+Shift+N');
  const dialog = page.getByRole('dialog', { name: 'New Folder' });
  await dialog.getByRole('textbox').fill('d');
  await tree.press('Enter');
  await expect(dialog).toContainText('that name is taken');
  await dialog.getByRole('textbox').fill('ünï');
  await tree.press('Enter');
  await expect(tree.row('ünï')).toContainText('added');
  await tree.label('b').click({ modifiers: ['ControlOrMeta'] });
  await expect(tree.selected).toHaveText(['ünï', 'b']);

  const why = 'Save or undo your changes first.';
  await expect(page.getByRole('button', { name: 'Extract…' })).toHaveAttribute('title', why);
  await tree.press('ControlOrMeta+E');
  await expect(page.getByRole('contentinfo')).toContainText(why);

  await tree.press('ControlOrMeta+S');
  await expect(page.getByText('Saved “p.tar”.')).toBeVisible();
  await expect(tree.row('ünï')).not.toContainText('added');
  await expect(tree.names).toHaveText(['p', 'sub', 'ünï', 'd', 'a', 'b', 'c']);
  await expect(tree.selected).toHaveText(['ünï', 'b']);
  await tree.press('ArrowDown');
  await expect(tree.selected).toHaveText(['c']);
  expect(namesIn(archive)).toHaveLength(5);
});
