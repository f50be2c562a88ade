import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { needs, UNIX } from '../support/needs.js';
import { clickMenuItem, isCommandEnabled, watchSystem, windowTitles } from './support/desktop.js';
import {
  answerOpenDialog,
  appCommand,
  dropFiles,
  expect,
  expectAccessible,
  resizeWindow,
  test,
} from './support/fixtures.js';
import { makeTarball, writeTree } from './support/tarballs.js';

const tarball = (folder: string, name: string) =>
  makeTarball(join(folder, name), { 'pkg/x.txt': name });

test('the menu follows the window, and menu items and shortcuts reach it', async ({
  launch,
  folder,
}) => {
  const { app, page } = await launch();
  await expect(page.getByRole('button', { name: 'Open…' })).toBeEnabled();
  await expect.poll(() => isCommandEnabled(app, 'extract')).toBe(false);

  await answerOpenDialog(app, [tarball(folder, 'a.tar')]);
  await clickMenuItem(app, 'File', 'Open…');
  await expect.poll(() => isCommandEnabled(app, 'extract')).toBe(true);
  await clickMenuItem(app, 'Archive', 'Report');
  const expected = page.getByLabel('Expected top-level folder');
  await expected.fill('typed');

  // In a text field, the editing commands are the field's own.
  await page.keyboard.press('ControlOrMeta+A');
  await clickMenuItem(app, 'Edit', 'Copy');
  await expect.poll(() => app.evaluate(({ clipboard }) => clipboard.readText())).toBe('typed');

  await page.keyboard.press('ControlOrMeta+E');
  await expect(page.getByRole('dialog', { name: 'Extract “a.tar”' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+N');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

test('each archive has one window, under whatever name it is opened', async ({
  launch,
  folder,
}) => {
  needs(UNIX);
  const [a, b, c] = ['a.tar', 'b.tar', 'c.tar'].map((name) => tarball(folder, name));
  symlinkSync(a, join(folder, 'alias.tar'));
  const { app, page } = await launch({ args: [a] });
  await expect(page.getByRole('heading', { name: 'a.tar' })).toBeVisible();
  await dropFiles(
    page,
    [join(folder, 'alias.tar'), a, b, c],
    page.getByRole('heading', { name: 'a.tar' }),
  );
  await page.getByRole('button', { name: 'Open Apart' }).click();
  await expect
    .poll(() => windowTitles(app))
    .toEqual(['a.tar — Tarsier', 'b.tar — Tarsier', 'c.tar — Tarsier']);
});

test('a second launch hands its file to the first, and macOS can too', async ({
  launch,
  folder,
  home,
}) => {
  tarball(folder, 'second.tar');
  const { app, page } = await launch({ cwd: home });
  const { executablePath, args, env } = appCommand(home, { args: ['second.tar'] });
  const [status] = await once(
    spawn(executablePath, args, { env, cwd: folder, stdio: 'ignore' }),
    'exit',
  );
  expect(status).toBe(0);
  await expect(page.getByRole('treegrid').getByText('x.txt')).toBeVisible();

  await app.evaluate(
    ({ app }, path) => app.emit('open-file', { preventDefault() {} }, path),
    tarball(folder, 'finder.tar'),
  );
  expect(await windowTitles(app)).toEqual(['finder.tar — Tarsier', 'second.tar — Tarsier']);
});

test('recent files, the size and the panes are remembered', async ({ launch, folder }) => {
  const first = await launch({ args: [tarball(folder, 'a.tar')] });
  await resizeWindow(first, 900, 640);
  await first.page.getByRole('button', { name: 'Safe to extract' }).click();
  const divider = first.page.getByRole('separator', { name: 'Resize the results' });
  const initial = await divider.getAttribute('aria-valuenow');
  await divider.press('ArrowUp');
  await expect(divider).not.toHaveAttribute('aria-valuenow', initial);
  const moved = Number(await divider.getAttribute('aria-valuenow'));
  await first.app.close();

  const { app, page } = await launch();
  await expect.poll(() => page.evaluate(() => innerWidth)).toBe(900);
  const recent = page
    .getByRole('region', { name: 'Recent' })
    .getByRole('button', { name: /^a\.tar/ });
  await expect(recent).toBeVisible();
  await expectAccessible(page);
  await recent.click();
  await page.getByRole('button', { name: 'Safe to extract' }).click();
  const again = page.getByRole('separator', { name: 'Resize the results' });
  await expect
    .poll(async () => Number(await again.getAttribute('aria-valuenow')))
    .toBeCloseTo(moved, 0);

  await clickMenuItem(app, 'File', 'Open Recent', 'a.tar');
  await clickMenuItem(app, 'File', 'Open Recent', 'Clear Recent Files');
  await expect(clickMenuItem(app, 'File', 'Open Recent', 'a.tar')).rejects.toThrow(
    'no enabled item',
  );
});

test('a job shows on the taskbar, and quitting during it asks first', async ({
  launch,
  folder,
}) => {
  // Far too large to finish, and it takes no room on disk.
  const huge = join(writeTree(folder, { 'huge.bin': '' }), 'huge.bin');
  truncateSync(huge, 2 ** 39);
  const { app, page } = await launch();
  const system = await watchSystem(app);
  await dropFiles(page, [huge]);
  await page.getByRole('button', { name: 'Create', exact: true }).click();
  await expect(page.getByText(/\d+% · [\d.]+ .B\/s · .* left/)).toBeVisible();
  expect((await system()).taskbar.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
  await expectAccessible(page);

  const question = page.getByRole('dialog', { name: 'Stop the work in this window and quit?' });
  await app.evaluate(({ app }) => app.quit());
  await expect(question).toBeVisible();
  await expectAccessible(page);
  await question.getByRole('button', { name: 'Keep Working' }).click();
  await expect(page.getByRole('progressbar', { name: 'Creating' })).toBeVisible();

  await app.evaluate(({ app }) => app.quit());
  await Promise.all([
    app.waitForEvent('close'),
    question.getByRole('button', { name: 'Stop and Quit' }).click(),
  ]);
  expect(readdirSync(folder)).toEqual(['huge.bin']);
});
