// The file manager's menu starts the app with `--extract-here` or `--create`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { file, tar } from '../support/raw-tar.js';
import { expect, expectAccessible, test } from './support/fixtures.js';
import { namesIn, writeTree } from './support/tarballs.js';
import { writeArchive } from './support/tree.js';

test('Extract Here needs no click until a report is not clean', async ({ launch, folder }) => {
  const clean = writeArchive(folder, 'clean.tar', tar(file('p/a', 'a')));
  const unsafe = writeArchive(folder, 'unsafe.tar', tar(file('q/a'), file('q/../../out')));
  const { page } = await launch({ args: ['--extract-here', clean, unsafe] });

  await expect(page.getByRole('region', { name: 'Report' })).toContainText('q/../../out');
  await expect(page.getByRole('contentinfo')).toContainText('Nothing has been extracted yet.');
  await expectAccessible(page);
  expect(readdirSync(folder).sort()).toEqual(['clean.tar', 'p', 'unsafe.tar']);
  expect(readFileSync(join(folder, 'p/a'), 'utf8')).toBe('a');
});

test('Create Archive… needs only Enter', async ({ launch, folder }) => {
  const papers = writeTree(join(folder, 'papers'), { 'a.txt': 'a' });
  const { page } = await launch({ args: ['--create', papers] });
  await expect(page.getByLabel('Name', { exact: true })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByText('Created “papers.tar.gz”')).toBeVisible();
  expect(namesIn(join(folder, 'papers.tar.gz'))).toEqual(['papers/', 'papers/a.txt']);
});
