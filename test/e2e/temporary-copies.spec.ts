import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { Page } from '@playwright/test';
import { watchSystem } from './support/desktop.js';
import { answerMessageBox, expect, stopApp, test } from './support/fixtures.js';
import { stallingArchive } from './support/stalling.js';
import { makeTarball } from './support/tarballs.js';

const PACKAGE = {
  'pkg/a.txt': 'a',
  'pkg/docs/b.txt': 'b',
  'pkg/install': { text: '#!/bin/sh\n', mode: 0o755 },
  'pkg/setup.exe': 'MZ',
};

const row = (page: Page, name: string) =>
  page.getByRole('treegrid').getByText(name, { exact: true });

const copiesIn = (folder: string) =>
  readdirSync(folder).filter((name) => name.startsWith('tarsier-copies'));

/** Presses on a row and pulls, leaving the button held. */
async function beginDrag(page: Page, name: string) {
  await row(page, name).hover();
  const box = await row(page, name).boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + 80, box.y + 60, { steps: 4 });
}

test('rows drag out as private copies, which go when the app quits', async ({
  launch,
  folder,
  home,
}) => {
  // As on macOS, the temporary folder lies behind a link.
  const temporary = join(home, 'real');
  mkdirSync(temporary);
  symlinkSync(temporary, join(home, 'linked'));
  const { app, page } = await launch({
    args: [makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE)],
    env: { TMPDIR: join(home, 'linked') },
  });
  const system = await watchSystem(app);
  await row(page, 'docs').click();
  await row(page, 'a.txt').click({ modifiers: ['ControlOrMeta'] });
  await expect(page.getByRole('row', { selected: true })).toHaveCount(2);
  await beginDrag(page, 'a.txt');
  await expect.poll(async () => (await system()).dragged).toHaveLength(2);
  await page.mouse.up();

  const [file, docs] = (await system()).dragged.sort();
  expect([basename(file), readFileSync(file, 'utf8')]).toEqual(['a.txt', 'a']);
  expect(readFileSync(join(docs, 'b.txt'), 'utf8')).toBe('b');
  const [root] = relative(temporary, file).split('/');
  expect(statSync(join(temporary, root)).mode & 0o777).toBe(0o700);

  await app.close();
  expect(copiesIn(temporary)).toEqual([]);
});

test('a drag that is let go before its copy is made works the second time', async ({
  launch,
  folder,
  home,
}) => {
  const { archive, env, hold, release } = stallingArchive(home, folder);
  const { app, page } = await launch({ args: [archive], env });
  const system = await watchSystem(app);
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
  hold();
  await beginDrag(page, 'large.bin');
  await expect(page.getByRole('progressbar', { name: 'Preparing' })).toBeVisible();
  await page.mouse.up();
  release();
  await expect(page.getByText('Drag again')).toBeVisible();
  expect((await system()).dragged).toEqual([]);

  hold();
  await beginDrag(page, 'large.bin');
  await expect.poll(async () => (await system()).dragged).toHaveLength(1);
  await expect(page.getByText('Drag again')).toBeHidden();
  release();
});

test('Open hands over a read-only copy, and asks first for a program', async ({
  launch,
  folder,
  home,
}) => {
  const { app, page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), PACKAGE)] });
  const system = await watchSystem(app);
  const opened = async () => (await system()).opened.map((path) => basename(path));
  await row(page, 'a.txt').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Open', exact: true }).click();
  await expect.poll(opened).toEqual(['a.txt']);
  const [copy] = (await system()).opened;
  expect(readFileSync(copy, 'utf8')).toBe('a');
  expect(statSync(copy).mode & 0o777).toBe(0o400);

  const asked = await answerMessageBox(app, 'Cancel');
  await row(page, 'setup.exe').dblclick();
  await expect.poll(asked.shownWith).toMatchObject({ message: '“setup.exe” may be a program' });
  await answerMessageBox(app, 'Open Anyway');
  await row(page, 'install').dblclick();
  await expect.poll(opened).toEqual(['a.txt', 'install']);

  // What a kill leaves behind goes at the next launch.
  await stopApp(app);
  expect(existsSync(copy)).toBe(true);
  await launch();
  await expect.poll(() => copiesIn(join(home, 'tmp'))).toEqual([]);
});
