import { execSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { needs, UNIX } from '../support/needs.js';
import { entry, file, hardlink, tar } from '../support/raw-tar.js';
import { clickMenuItem } from './support/desktop.js';
import {
  answerOpenDialog,
  answerSaveDialog,
  dropFiles,
  expect,
  expectAccessible,
  test,
} from './support/fixtures.js';
import { writeTree } from './support/tarballs.js';
import { treeIn, writeArchive } from './support/tree.js';

test('an encrypted zip shows its tree at once, and asks for content', async ({
  launch,
  folder,
  home,
}) => {
  needs(UNIX, '7zz');
  writeTree(folder, { 'notes.txt': 'hidden text', 'other.txt': 'more' });
  execSync('7zz a -sdel -mem=AES256 -phunter2 locked.zip notes.txt other.txt', { cwd: folder });
  const { page } = await launch({ args: [join(folder, 'locked.zip')] });
  const { label } = treeIn(page);
  const pane = page.getByRole('region', { name: 'Inspector' });
  const dialog = page.getByRole('dialog', { name: 'Enter the Password' });
  const type = async (password: string) => {
    await dialog.getByLabel('Password').fill(password);
    await page.keyboard.press('Enter');
  };

  await expect(pane).toContainText('Not verified');
  await pane.getByRole('tab', { name: 'Header' }).click();
  await label('notes.txt').click();
  await expect(pane.getByRole('option', { name: /^AES/ })).toContainText('256 bits');
  await expect(pane.getByRole('option', { name: /^flags/ })).toContainText('encrypted');
  await pane.getByRole('button', { name: 'Local header' }).click();
  await expect(pane.getByRole('option', { name: /^signature/ })).toContainText('0x04034b50');
  await expect(dialog).toHaveCount(0);

  await pane.getByRole('tab', { name: 'Preview' }).click();
  await expect(dialog).toContainText('“notes.txt” is encrypted');
  await page.keyboard.press('Escape');
  await label('other.txt').click();
  await label('notes.txt').click();
  await expect(pane.getByText('This entry is encrypted')).toBeVisible();
  await pane.getByRole('button', { name: 'Enter Password…' }).click();
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  // A job asks even after a Cancel, and writes nothing until it has the right answer.
  await page.getByRole('button', { name: 'Extract…' }).click();
  await page.getByRole('button', { name: 'Extract', exact: true }).click();
  await type('hunter3');
  await expect(dialog).toContainText('Wrong password');
  await expectAccessible(page);
  expect(readdirSync(folder)).toEqual(['locked.zip']);
  await type('hunter2');
  await expect(page.getByText(/^Extracted /)).toBeVisible();
  expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('hidden text');
  await expect(pane).toContainText('hidden text');
  expect(execSync(`grep -rlsD skip hunter2 . || true`, { cwd: home }).toString()).toBe('');
});

test('zips with several passwords are compared', async ({ launch, folder }) => {
  needs(UNIX, '7zz');
  const add = (archive: string, password: string, name: string, text: string) => {
    writeTree(folder, { [name]: text });
    execSync(`7zz a -sdel -mem=AES256 -p${password} ${archive} ${name}`, { cwd: folder });
  };
  add('old.zip', 'one', 'a.txt', 'before\n');
  add('old.zip', 'two', 'b.txt', 'same\n');
  add('new.zip', 'three', 'a.txt', 'after\n');
  add('new.zip', 'three', 'b.txt', 'same\n');
  const { app, page } = await launch({ args: [join(folder, 'old.zip')] });
  const dialog = page.getByRole('dialog', { name: 'Enter the Password' });
  const panel = page.getByRole('region', { name: 'Compare' });
  await answerOpenDialog(app, [join(folder, 'new.zip')]);
  await page.getByRole('button', { name: 'Compare…' }).click();
  await panel.getByRole('button', { name: 'Another Archive…' }).click();
  for (const [question, password] of [
    [/“old.zip”.*“a.txt”/, 'one'],
    [/“old.zip”.*“b.txt”/, 'two'],
    [/“new.zip”.*“a.txt”/, 'three'],
  ] as const) {
    await expect(dialog).toContainText(question);
    await dialog.getByLabel('Password').fill(password);
    await page.keyboard.press('Enter');
  }
  await panel.getByText('a.txt').first().click();
  await expect(panel).toContainText(/before.*after/s);
});

test('Convert and New Archive list what a zip cannot hold', async ({ launch, folder }) => {
  needs(UNIX, 'unzip');
  const pipe = entry({ name: 'r/pipe', type: '6' });
  const bytes = tar(file('r/a', 'one'), hardlink('r/b', 'r/a'), pipe);
  const { app, page } = await launch({ args: [writeArchive(folder, 'site.tar', bytes)] });
  const unzipped = (name: string) => execSync(`unzip -p ${name}`, { cwd: folder }).toString();
  const dialog = page.getByRole('dialog');
  await expect(page.getByText('Safe to extract')).toBeVisible();
  await clickMenuItem(app, 'Archive', 'Convert…');
  await dialog.getByRole('combobox', { name: 'Format' }).selectOption('zip');
  await expect(dialog).toContainText('A zip cannot hold a named pipe.');
  await expect(dialog).toContainText('so it becomes a copy of its file');
  await answerSaveDialog(app, join(folder, 'site'));
  await dialog.getByRole('button', { name: 'Save Copy…' }).click();
  await expect(page.getByText('Saved the copy as “site.zip”.')).toBeVisible();
  expect(unzipped('site.zip')).toBe('oneone');
  await page.keyboard.press('Escape');

  execSync('mkdir r && printf two > r/a && ln r/a r/b && mkfifo r/pipe', { cwd: folder });
  await clickMenuItem(app, 'File', 'New Archive…');
  await expect(dialog).toContainText('New Archive');
  await dropFiles(page, [join(folder, 'r')]);
  await dialog.getByLabel('Preserve owners and permissions').check();
  await dialog.getByRole('combobox', { name: 'Format' }).selectOption('zip');
  await expect(dialog).toContainText('A zip cannot hold a named pipe.');
  await dialog.getByRole('button', { name: 'Create', exact: true }).click();
  await expect(page.getByText('Created “r.zip”')).toBeVisible();
  expect(unzipped('r.zip')).toBe('twotwo');
});

test('a 7z is previewed, and its edits are saved as a new tarball', async ({ launch, folder }) => {
  needs(UNIX, 'bsdtar');
  writeTree(folder, { 'a.txt': 'first text', 'b.txt': 'second' });
  execSync('bsdtar --format=7zip -cf pack.7z a.txt b.txt', { cwd: folder });
  const { app, page } = await launch({ args: [join(folder, 'pack.7z')] });
  const pane = page.getByRole('region', { name: 'Inspector' });
  await expect(page.getByText('Safe to extract')).toBeVisible();
  await treeIn(page).label('a.txt').click();
  await expect(pane).toContainText('first text');
  await page.keyboard.press('Delete');
  await pane.getByRole('tab', { name: 'Header' }).click();
  await expect(pane).toContainText('There is no header to show');
  const saving = await answerSaveDialog(app, join(folder, 'less'));
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('Saved “less.tar.gz”.')).toBeVisible();
  expect((await saving.shownWith()).defaultPath).toMatch(/pack-edited\.tar\.gz$/);
  expect(execSync('tar tf less.tar.gz', { cwd: folder }).toString()).toBe('b.txt\n');
});
