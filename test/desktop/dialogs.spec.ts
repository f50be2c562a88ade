import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { clickMenuItem } from '../e2e/support/desktop.js';
import { makeTarball, namesIn } from '../e2e/support/tarballs.js';
import { treeIn } from '../e2e/support/tree.js';
import { answerFileDialog, expect, scanned, test } from './support/fixtures.js';

const PACKAGE = { 'pkg/a.txt': 'a', 'pkg/b.txt': 'b' };

test('an archive is opened, and extracted to a folder, through the system’s dialogs', async ({
  start,
  screen,
  folder,
}) => {
  const archive = makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE);
  const chosen = join(folder, 'chosen');
  mkdirSync(chosen);
  const { page } = await start();
  await screen.click(page.getByRole('button', { name: 'Open…' }));
  await answerFileDialog(screen, 'Open', archive);
  await scanned(page);

  await screen.click(page.getByRole('button', { name: 'Extract…' }));
  const dialog = page.getByRole('dialog');
  await screen.click(dialog.getByRole('button', { name: 'Choose…' }));
  await answerFileDialog(screen, /Extract|Location/, chosen);
  await expect(dialog.getByLabel('Destination')).toContainText(chosen);
  await screen.focus(await screen.window('pkg.tar.gz — Tarsier'));
  await screen.press('Return');
  await expect.poll(() => existsSync(join(chosen, 'pkg/b.txt'))).toBe(true);
});

test('a bare name in the save dialog gets its whole extension', async ({
  start,
  screen,
  folder,
}) => {
  const { app, page } = await start({ args: [makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE)] });
  await scanned(page);
  await clickMenuItem(app, 'Archive', 'Convert…');
  await screen.click(page.getByRole('button', { name: 'Save Copy…' }));
  await answerFileDialog(screen, 'Save Copy', 'backup');
  await expect(page.getByText('Saved the copy as “backup.tar.zst”')).toBeVisible();

  await clickMenuItem(app, 'File', 'Save As…');
  await answerFileDialog(screen, 'Save As', 'backup');
  await expect(page.getByRole('heading', { name: 'backup.tar.gz' })).toBeVisible();
  expect(readdirSync(folder)).toEqual(['backup.tar.gz', 'backup.tar.zst', 'pkg.tar.gz']);
  expect(namesIn(join(folder, 'backup.tar.gz'))).toEqual(['pkg/', 'pkg/a.txt', 'pkg/b.txt']);
});

test('opening a file that no program handles says so', async ({ start, screen, folder, home }) => {
  const entries = { 'pkg/data.xyzzy': Buffer.from([0, 1, 2, 3, 255]) };
  const archive = makeTarball(join(folder, 'pkg.tar'), entries);
  // Only the programs that this folder lists can be chosen, and it lists none.
  const env = { XDG_DATA_DIRS: join(home, 'none'), XDG_CURRENT_DESKTOP: 'GNOME' };
  const { page } = await start({ args: [archive], env });
  await scanned(page);
  await screen.click(treeIn(page).label('data.xyzzy'));
  await expect(treeIn(page).selected).toHaveText(['data.xyzzy']);
  await screen.press('Return');
  await expect(page.getByText('Cannot open “data.xyzzy”: no program')).toBeVisible();
});
