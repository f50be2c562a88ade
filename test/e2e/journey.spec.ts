import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { windowTitles } from './support/desktop.js';
import { answerOpenDialog, dropFiles, expect, test } from './support/fixtures.js';
import { assertSameTree, makeTarball, untar, writeTree } from './support/tarballs.js';

const PROJECT = {
  'README.md': '# Project\n',
  'src/main.c': 'int main(void) { return 0; }\n',
  'src/naïve 名前.txt': 'not ASCII',
  'bin/run': { text: '#!/bin/sh\n', mode: 0o755 },
  'bin/latest': { link: 'run' },
  'data/noise.bin': randomBytes(300_000),
  // Electron's own `fs` would take this for a folder.
  'resources/app.asar': 'only a file',
  [`deep/${'long-name-'.repeat(14)}/empty`]: '',
};

test('a dropped folder becomes a .tar.gz that GNU tar unpacks to the same tree', async ({
  launch,
  folder,
}) => {
  const project = writeTree(join(folder, 'project'), PROJECT);
  const archive = join(folder, 'project.tar.gz');
  const { page } = await launch();

  await dropFiles(page, [project]);
  await page.getByRole('button', { name: 'Create', exact: true }).click();
  await expect(page.getByRole('heading', { name: 'project.tar.gz' })).toBeVisible();
  await expect(page.getByRole('treegrid').getByText('README.md')).toBeVisible();

  const unpacked = join(untar(archive, join(folder, 'by-tar')), 'project');
  assertSameTree(project, unpacked);
  expect(statSync(join(unpacked, 'bin/run')).mode & 0o777).toBe(0o755);
});

test('a dropped tarball shows its tree, a header and a tarbomb, and extracts as GNU tar does', async ({
  launch,
  folder,
}) => {
  const archive = makeTarball(join(folder, 'bomb.tar.gz'), PROJECT, ['--format=gnu']);
  const out = join(folder, 'out');
  mkdirSync(out);
  const { app, page } = await launch();

  await dropFiles(page, [archive]);
  await page.getByRole('treegrid').getByText('README.md').click();
  expect(await windowTitles(app)).toEqual(['bomb.tar.gz — Tarsier']);
  await page.getByRole('tab', { name: 'Header' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('checksum');

  await page.getByRole('button', { name: /^Tarbomb/ }).click();
  await expect(page.getByRole('region', { name: 'Report' })).toContainText(
    'lies beside “README.md”',
  );

  await page.getByRole('button', { name: 'Extract…' }).click();
  await page.getByLabel('Everything').check();
  await answerOpenDialog(app, [out]);
  await page.getByRole('button', { name: 'Choose…' }).click();
  await expect(page.getByLabel('Destination')).toHaveText(out);
  await page.getByRole('button', { name: 'Extract', exact: true }).click();
  await expect(page.getByText(/^Extracted \d+ entries/)).toBeVisible();

  assertSameTree(untar(archive, join(folder, 'by-tar')), out);
  expect(readdirSync(folder).sort()).toEqual(['bomb.tar.gz', 'by-tar', 'out']);
});
