import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LINUX, needs, UNIX } from '../support/needs.js';
import { clickMenuItem } from './support/desktop.js';
import { answerSaveDialog, dropFiles, expect, expectAccessible, test } from './support/fixtures.js';
import { namesIn, writeTree } from './support/tarballs.js';

test('a backup is made in parts, verified, and converted', async ({ launch, folder }) => {
  needs(LINUX, 'setfattr');
  const home = writeTree(join(folder, 'home'), {
    key: { text: 's', mode: 0o600 },
    '.DS_Store': '',
  });
  writeFileSync(join(home, 'noise'), randomBytes(19e6));
  const shell = (script: string) => execFileSync('sh', ['-ec', script], { cwd: home });
  shell('setfattr -n user.k -v 1 key; truncate -s 100G image');
  const { app, page } = await launch();
  await dropFiles(page, [home]);
  await page.getByLabel('As a backup').check();
  await expect(page.getByLabel('System litter')).not.toBeChecked();
  await page.getByLabel('Format').selectOption('zip');
  await expect(page.getByLabel('ACLs (not in a zip)')).toBeDisabled();
  await page.getByLabel('Format').selectOption('none');
  await page.getByLabel('Split').selectOption({ label: '18 MB: for e-mail' });
  await expect(page.getByText('5 entries ·')).toBeVisible();
  await page.getByRole('button', { name: 'Create', exact: true }).click();
  await expect(page.getByText('Created “home.tar” with 5 entries, in 2 parts.')).toBeVisible();
  expect(statSync(join(folder, 'home.tar.001')).size).toBe(18e6);
  await expect(page.getByRole('treegrid').getByText('noise')).toBeVisible();

  shell('setfattr -n user.k -v 2 key; echo >>.DS_Store');
  await page.getByRole('button', { name: 'Verify' }).click();
  await expect(page.getByRole('group', { name: 'Differences' }).getByRole('listitem')).toHaveText([
    'home/.DS_StoreIt has changed (content, time).',
    'home/keyIt has changed (only metadata: extended attributes).',
  ]);
  await page.getByRole('button', { name: 'Done' }).click();

  await clickMenuItem(app, 'Archive', 'Convert…');
  await page.getByLabel('Format', { exact: true }).selectOption('zstd');
  await page.getByRole('dialog').getByLabel('Split').selectOption({ label: '100 MB' });
  await answerSaveDialog(app, join(folder, 'copy.tar.zst'));
  await page.getByRole('button', { name: 'Save Copy…' }).click();
  await expect(page.getByText('Saved the copy as “copy.tar.zst”, in 1 part.')).toBeVisible();
  expect(readdirSync(folder).sort()).toEqual([
    'copy.tar.zst.001',
    'home',
    'home.tar.001',
    'home.tar.002',
  ]);

  await test.step('parts that are in the way are asked about', async () => {
    await clickMenuItem(app, 'Archive', 'Convert…');
    await page.getByRole('dialog').getByLabel('Split').selectOption({ label: '100 MB' });
    await answerSaveDialog(app, join(folder, 'copy.tar.zst'));
    await page.getByRole('button', { name: 'Save Copy…' }).click();
    await expect(page.getByRole('dialog')).toContainText('Replace “copy.tar.zst.001”?');
    await page.getByRole('button', { name: 'Keep Both' }).click();
    await expect(page.getByText('Saved the copy as “copy (2).tar.zst”')).toBeVisible();
  });
});

test('what cannot be read is listed and can be left out, and links can be followed', async ({
  launch,
  folder,
}) => {
  needs(UNIX);
  const site = join(folder, 'site');
  mkdirSync(site);
  writeTree(folder, { 'shared/logo': 'x', gone: '' });
  symlinkSync('../shared', join(site, 'assets'));
  const { page } = await launch();
  await dropFiles(page, [site, join(folder, 'gone')]);
  await page.getByLabel('Folder name').fill('all');
  await expect(page.getByText('4 entries ·')).toBeVisible();
  rmSync(join(folder, 'gone'));
  await page.getByLabel('Follow links').check();
  await expect(page.getByText('1 item cannot be read.')).toBeVisible();
  await expect(page.getByRole('group', { name: 'Left out' })).toContainText('all/gone');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Create Anyway' }).click();
  await expect(page.getByRole('dialog', { name: 'Archive Created' })).toContainText('all/gone');
  expect(namesIn(join(folder, 'all.tar.gz'))).toEqual([
    'all/',
    'all/site/',
    'all/site/assets/',
    'all/site/assets/logo',
  ]);
  await page.getByRole('button', { name: 'Verify' }).click();
  await expect(page.getByText('matches the originals, but some of them were left')).toBeVisible();
});

test('a window with an archive keeps the result of a new one in view', async ({
  launch,
  folder,
}) => {
  const site = writeTree(join(folder, 'site'), { index: 'x' });
  execFileSync('tar', ['cf', 'old.tar', 'site'], { cwd: folder });
  const { app, page } = await launch({ args: [join(folder, 'old.tar')] });
  await page.getByRole('button', { name: 'New…' }).click();
  await dropFiles(page, [site]);
  await expect(page.getByText('2 entries ·').last()).toBeVisible();
  await page.getByRole('button', { name: 'Create', exact: true }).click();
  await expect(page.getByText('Created “site.tar.gz”')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Verify' })).toBeVisible();
  expect(app.windows()).toHaveLength(1);
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await expect.poll(() => app.windows()).toHaveLength(2);
});
