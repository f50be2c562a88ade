import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ElectronApplication, Page } from '@playwright/test';
import { file, tar } from '../support/raw-tar.js';
import { clickMenuItem, windowTitles, watchSystem } from './support/desktop.js';
import {
  answerOpenDialog,
  answerSaveDialog,
  dragFiles,
  dropFiles,
  expect,
  expectAccessible,
  test,
} from './support/fixtures.js';
import { assertSameTree, makeTarball, namesIn, untar, writeTree } from './support/tarballs.js';

const PROJECT = {
  'app/README': 'read me',
  'app/docs/guide.md': 'old guide',
  'app/junk.log': 'junk',
  'app/src/main.c': 'int main;',
  'app/todo.txt': 'things',
};

const rowOf = (page: Page, name: string) =>
  page.getByRole('row').filter({ has: page.getByText(name, { exact: true }) });
const changesOf = (page: Page) => page.getByRole('region', { name: 'Changes' });

/** Editing is possible from the end of the scan. */
const scanned = (page: Page) => expect(page.getByText('One top-level folder')).toBeVisible();

async function press(page: Page, name: string, key: string) {
  await rowOf(page, name).last().click();
  await expect(rowOf(page, name).last()).toHaveAttribute('aria-selected', 'true');
  await page.keyboard.press(key);
}

async function answer(page: Page, text: string) {
  await page.getByRole('dialog').getByRole('textbox').fill(text);
  await page.keyboard.press('Enter');
}

const closeWindow = (app: ElectronApplication) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());

test('stages every kind of change, undoes, and saves', async ({ launch, folder }) => {
  const archive = makeTarball(join(folder, 'app.tar.gz'), PROJECT);
  const original = readFileSync(archive);
  const outside = writeTree(join(folder, 'outside'), {
    'guide.md': 'new guide',
    'img/a.svg': '<svg/>',
  });
  const { app, page } = await launch({ args: [archive] });
  await scanned(page);

  const drag = await dragFiles(
    page,
    [join(outside, 'guide.md'), join(outside, 'img')],
    rowOf(page, 'docs'),
  );
  await expect(page.getByText('Add to “app/docs/”')).toBeVisible();
  await drag.drop();
  await expect(rowOf(page, 'guide.md')).toContainText('replaced');
  await expect(rowOf(page, 'img')).toContainText('added');
  await expect(rowOf(page, 'docs')).toContainText('15 B');
  await expect(page.getByText('“guide.md” will be added when you save')).toBeVisible();

  await press(page, 'README', 'F2');
  await answer(page, 'todo.txt');
  await expect(page.getByRole('dialog')).toContainText('that name is taken');
  await expectAccessible(page);
  await answer(page, 'README.md');
  await expect(rowOf(page, 'README.md')).toContainText('renamed');

  const system = await watchSystem(app);
  await rowOf(page, 'todo.txt').hover();
  await page.mouse.down();
  await expect(rowOf(page, 'todo.txt')).toHaveAttribute('aria-selected', 'true');
  const target = (await rowOf(page, 'docs').boundingBox())!;
  await page.mouse.move(target.x + 100, target.y + 12, { steps: 5 });
  await expect.poll(async () => (await system()).dragged).toHaveLength(1);
  await dropFiles(page, (await system()).dragged, rowOf(page, 'docs'));
  await page.mouse.up();
  await expect(rowOf(page, 'todo.txt')).toContainText('moved');
  await expect(rowOf(page, 'todo.txt')).toHaveAttribute('aria-level', '3');

  await rowOf(page, 'src').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Move To…' }).click();
  await answer(page, 'app/code');
  await expect(rowOf(page, 'src')).toContainText('moved');

  await press(page, 'junk.log', 'Delete');
  await expect(rowOf(page, 'junk.log')).toContainText('deleted');
  await press(page, 'docs', 'Delete');
  await expect(rowOf(page, 'todo.txt')).toContainText('deleted');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(rowOf(page, 'todo.txt')).toContainText('moved');
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(rowOf(page, 'junk.log')).not.toContainText('deleted');
  await changesOf(page).getByRole('button', { name: 'Redo' }).click();
  await expect(changesOf(page)).toContainText(
    '3 added · 1 replaced · 1 renamed · 2 moved · 1 deleted',
  );
  await expect(page.getByRole('button', { name: 'Extract…' })).toBeDisabled();
  await expectAccessible(page);
  expect(readFileSync(archive)).toEqual(original);

  await clickMenuItem(app, 'File', 'Save');
  await expect(page.getByText('Saved “app.tar.gz”.')).toBeVisible();
  await expect(rowOf(page, 'README.md')).not.toContainText('renamed');
  await expect(changesOf(page)).toBeHidden();
  const expected = writeTree(join(folder, 'expected'), {
    'app/README.md': 'read me',
    'app/code/src/main.c': 'int main;',
    'app/docs/guide.md': 'new guide',
    'app/docs/img/a.svg': '<svg/>',
    'app/docs/todo.txt': 'things',
  });
  assertSameTree(untar(archive, join(folder, 'out')), expected);
});

test('saves under another name, and asks before changes are lost', async ({ launch, folder }) => {
  const archive = makeTarball(join(folder, 'app.tar.gz'), PROJECT);
  const original = readFileSync(archive);
  const { app, page } = await launch({ args: [archive] });
  await scanned(page);
  const dialog = page.getByRole('dialog');

  await press(page, 'src', 'Delete');
  await expect(changesOf(page)).toContainText('1 deleted');
  await page.keyboard.press('ControlOrMeta+R');
  await dialog.getByRole('button', { name: 'Discard Changes' }).click();
  await expect(rowOf(page, 'src')).not.toContainText('deleted');
  await scanned(page);

  await press(page, 'docs', 'Delete');
  await expect(changesOf(page)).toContainText('1 deleted');
  const copy = join(folder, 'lean.tar.zst');
  await answerSaveDialog(app, copy);
  await changesOf(page).getByRole('button', { name: 'Save As…' }).click();
  await expect.poll(() => windowTitles(app)).toEqual([expect.stringContaining('lean.tar.zst')]);
  await expect(page.getByText('Saved “lean.tar.zst”.')).toBeVisible();
  expect(readFileSync(archive)).toEqual(original);
  await scanned(page);

  await press(page, 'src', 'Delete');
  await expect(changesOf(page)).toContainText('1 deleted');
  await closeWindow(app);
  await expect(dialog).toContainText('Save the changes to “lean.tar.zst”?');
  await expectAccessible(page);
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(changesOf(page)).toContainText('1 deleted');
  await closeWindow(app);
  await Promise.all([
    page.waitForEvent('close'),
    dialog.getByRole('button', { name: 'Save' }).click(),
  ]);
  expect(namesIn(copy)).toEqual(['app/', 'app/README', 'app/junk.log', 'app/todo.txt']);
});

test('does not write over hidden entries', async ({ launch, folder }) => {
  const archive = join(folder, 'joined.tar');
  const versions = tar(file('a/x', 'first'), file('a/x', 'second'), file('a/y'));
  const joined = Buffer.concat([versions, tar(file('hidden'))]);
  writeFileSync(archive, joined);
  const { page } = await launch({ args: [archive] });
  await scanned(page);

  await press(page, 'x', 'F2');
  await answer(page, 'z');
  await expect(rowOf(page, 'z')).toHaveText([/renamed/, /renamed/]);
  await page.keyboard.press('ControlOrMeta+S');
  await expect(page.getByRole('alert')).toContainText('more entries follow its end marker');
  expect(readFileSync(archive)).toEqual(joined);
});

test('fills an empty archive', async ({ launch, folder }) => {
  const archive = join(folder, 'empty.tar');
  writeFileSync(archive, tar());
  const { app, page } = await launch({ args: [archive] });
  await expect(page.getByText('This archive is empty')).toBeVisible();
  await answerOpenDialog(app, [writeTree(join(folder, 'new'), { 'a.txt': 'a' })]);
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Add Folder…' }).click();
  await expect(rowOf(page, 'a.txt')).toContainText('added');
  await changesOf(page).getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('Saved “empty.tar”.')).toBeVisible();
  expect(namesIn(archive)).toEqual(['new/', 'new/a.txt']);
});
