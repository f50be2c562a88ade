import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { needs, UNIX } from '../support/needs.js';
import { callFromPage, watchSystem } from './support/desktop.js';
import { answerOpenDialog, expect, expectAccessible, stopApp, test } from './support/fixtures.js';
import { stallingArchive, workerKiller } from './support/stalling.js';
import { makeTarball, writeTree } from './support/tarballs.js';

const PACKAGE = { 'pkg/a.txt': 'a', 'pkg/docs/b.txt': 'b', 'pkg/docs/c.txt': 'c' };

const listing = (folder: string) => readdirSync(folder, { recursive: true }).sort();
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** Confirms the dialog, once it has shown where the files will land. */
async function extractInto(page: Page, destination: string) {
  await expect(page.getByLabel('Destination')).toHaveText(destination);
  await button(page, 'Extract').click();
}

test('by default the files land in one new folder beside the archive', async ({
  launch,
  folder,
}) => {
  const { app, page } = await launch({
    args: [makeTarball(join(folder, 'download.tar.gz'), PACKAGE)],
  });
  const system = await watchSystem(app);
  await button(page, 'Extract…').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText(/5 entries, 3 B · [\d.]+ .B free/);
  await expect(dialog.getByRole('radio').or(dialog.getByRole('checkbox'))).toHaveCount(1);
  await expectAccessible(page);
  await extractInto(page, join(folder, 'pkg'));
  await button(page, 'Show in Folder').click();
  await expect.poll(async () => (await system()).shown).toEqual([join(folder, 'pkg')]);
  expect(listing(join(folder, 'pkg'))).toEqual(['a.txt', 'docs', 'docs/b.txt', 'docs/c.txt']);

  await button(page, 'Extract…').click();
  const second = join(folder, 'pkg (2)');
  await expect(page.getByLabel('Destination')).toHaveText(second);
  await expect(button(page, 'Extract')).toBeEnabled();
  await page.keyboard.press('Enter');
  await expect(page.getByText(`into “${second}”`)).toBeVisible();
  expect(listing(second)).toEqual(listing(join(folder, 'pkg')));
});

test('a folder with files in it gets a new folder inside it', async ({ launch, folder }) => {
  const busy = writeTree(join(folder, 'busy'), { 'a.txt': 'mine' });
  const archive = makeTarball(join(folder, 'loose.tar'), { 'a.txt': 'a', 'b.txt': 'b' });
  const { app, page } = await launch({ args: [archive] });
  await button(page, 'Extract…').click();
  await answerOpenDialog(app, [busy]);
  await button(page, 'Choose…').click();
  await extractInto(page, join(busy, 'loose'));
  await expect(page.getByText('Extracted 2 entries')).toBeVisible();
  expect(listing(busy)).toEqual(['a.txt', 'loose', 'loose/a.txt', 'loose/b.txt']);
  expect(readFileSync(join(busy, 'a.txt'), 'utf8')).toBe('mine');
});

test('a selection is extracted without the folders above it', async ({ launch, folder }) => {
  const { app, page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE)] });
  await page.getByRole('treegrid').getByText('docs').click();
  await page.keyboard.press('ControlOrMeta+Shift+E');
  await expect(page.getByRole('dialog')).toContainText('3 entries, 2 B');
  await expectAccessible(page);
  await extractInto(page, join(folder, 'docs'));
  await expect(page.getByText('Extracted 3 entries')).toBeVisible();
  expect(listing(join(folder, 'docs'))).toEqual(['b.txt', 'c.txt']);

  const empty = join(folder, 'empty');
  mkdirSync(empty);
  await page.getByRole('treegrid').getByText('a.txt').click();
  await button(page, 'Extract…').click();
  await expect(page.getByLabel('Only the selection')).toBeChecked();
  await answerOpenDialog(app, [empty]);
  await button(page, 'Choose…').click();
  await extractInto(page, join(empty, 'a.txt'));
  await expect(page.getByText(`Extracted “${join(empty, 'a.txt')}”`)).toBeVisible();
  expect(listing(empty)).toEqual(['a.txt']);
});

test('one selected file lands under its own name, numbered if that is taken', async ({
  launch,
  folder,
}) => {
  writeTree(folder, { 'a.txt': 'mine' });
  const { page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), PACKAGE)] });
  await page.getByRole('treegrid').getByText('a.txt').click();
  await button(page, 'Extract…').click();
  await expect(page.getByLabel('File name')).toHaveValue('a (2).txt');
  await extractInto(page, join(folder, 'a (2).txt'));
  await expect(page.getByText(/^Extracted “/)).toBeVisible();
  expect(listing(folder)).toEqual(['a (2).txt', 'a.txt', 'pkg.tar']);
  expect(readFileSync(join(folder, 'a.txt'), 'utf8')).toBe('mine');
  expect(readFileSync(join(folder, 'a (2).txt'), 'utf8')).toBe('a');
});

test('Enter extracts after choosing or typing, and the location is offered on the next run', async ({
  launch,
  folder,
}) => {
  const busy = writeTree(join(folder, 'busy'), { mine: '' });
  const args = [makeTarball(join(folder, 'pkg.tar'), PACKAGE)];
  const first = await launch({ args });
  await expect(button(first.page, 'Safe to extract')).toBeVisible();
  await answerOpenDialog(first.app, [busy]);
  await first.page.keyboard.press('ControlOrMeta+T');
  await expect(button(first.page, 'Extract')).toBeEnabled();
  await first.page.keyboard.press('Enter');
  await expect(first.page.getByText(`into “${join(busy, 'pkg')}”`)).toBeVisible();
  await first.app.close();

  const { page } = await launch({ args });
  await button(page, 'Extract…').click();
  await page.getByRole('radio', { name: /^busy/ }).check();
  await page.getByLabel('Folder name').fill('../out');
  await expect(page.getByRole('alert')).toContainText('cannot be the name');
  await expectAccessible(page);
  await page.getByLabel('Folder name').fill('typed');
  await page.keyboard.press('Enter');
  await expect(page.getByText(`into “${join(busy, 'typed')}”`)).toBeVisible();
  expect(listing(join(busy, 'typed'))).toEqual(['a.txt', 'docs', 'docs/b.txt', 'docs/c.txt']);
});

test('if the folder that was shown is taken meanwhile, nothing is written', async ({
  launch,
  folder,
}) => {
  const { page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), PACKAGE)] });
  await expect(button(page, 'Safe to extract')).toBeVisible();
  await button(page, 'Extract…').click();
  await expect(page.getByLabel('Destination')).toHaveText(join(folder, 'pkg'));
  mkdirSync(join(folder, 'pkg'));
  await button(page, 'Extract').click();
  await expect(page.getByRole('alert')).toContainText('nothing was written');
  expect(listing(folder)).toEqual(['pkg', 'pkg.tar']);
});

test('an archive inside another is extracted beside the outer one', async ({
  launch,
  folder,
  home,
}) => {
  const inner = readFileSync(makeTarball(join(home, 'inner.tar.gz'), PACKAGE));
  const outer = makeTarball(join(folder, 'outer.tar'), { 'inner.tar.gz': inner });
  const { page } = await launch({ args: [outer] });
  await page.getByRole('treegrid').getByText('inner.tar.gz').dblclick();
  await expect(page.getByRole('treegrid').getByText('a.txt')).toBeVisible();
  await button(page, 'Extract…').click();
  await extractInto(page, join(folder, 'pkg'));
  await expect(page.getByText('Extracted 5 entries')).toBeVisible();
  expect(readFileSync(join(folder, 'pkg/docs/c.txt'), 'utf8')).toBe('c');
});

const LINKED = {
  'pkg/a.txt': 'a',
  'pkg/in': { link: 'a.txt' },
  'pkg/out': { link: '../../outside' },
};

test('unsafe entries are shown first, left out, and listed afterwards', async ({
  launch,
  folder,
}) => {
  const { page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), LINKED)] });
  await button(page, 'Extract…').click();
  await expect(page.getByRole('alert')).toContainText('1 entry is unsafe');
  await page.getByLabel('Replace 2 links with copies').check();
  await expectAccessible(page);
  await extractInto(page, join(folder, 'pkg'));

  await expect(page.getByRole('dialog', { name: 'Extraction Finished' })).toContainText(
    /Left out 1.*pkg\/out/,
  );
  await expectAccessible(page);
  expect(listing(join(folder, 'pkg'))).toEqual(['a.txt', 'in']);
  expect(lstatSync(join(folder, 'pkg/in')).isFile()).toBe(true);
});

test('the folder shown is the folder made, whatever becomes of unsafe entries', async ({
  launch,
  folder,
  home,
}) => {
  needs(UNIX);
  writeTree(home, { 'pkg/a.txt': 'a', evil: '' });
  const archive = join(folder, 'unsafe.tar');
  execFileSync('tar', [
    '-cPf',
    archive,
    '--transform=s,^evil,/etc/evil,',
    '-C',
    home,
    'pkg',
    'evil',
  ]);
  const { page } = await launch({ args: [archive] });
  await button(page, 'Extract…').click();
  await extractInto(page, join(folder, 'pkg'));
  await button(page, 'Done').click();
  expect(listing(join(folder, 'pkg'))).toEqual(['a.txt']);

  await button(page, 'Extract…').click();
  await page.getByLabel('Keep what can stay inside').check();
  await extractInto(page, join(folder, 'unsafe'));
  await button(page, 'Done').click();
  expect(listing(join(folder, 'unsafe'))).toEqual(['etc', 'etc/evil', 'pkg', 'pkg/a.txt']);
});

test('for a backup, outward links can be kept as they are', async ({ launch, folder }) => {
  const { page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), LINKED)] });
  await button(page, 'Extract…').click();
  await page.getByLabel('Keep what can stay inside').check();
  await extractInto(page, join(folder, 'pkg'));
  await expect(page.getByText('Extracted 4 entries')).toBeVisible();
  expect(readlinkSync(join(folder, 'pkg/out'))).toBe('../../outside');
});

test('a size beyond the free space is pointed out', async ({ launch, folder, home }) => {
  needs(UNIX);
  const huge = join(writeTree(home, { 'huge.bin': '' }), 'huge.bin');
  truncateSync(huge, 2 ** 43);
  const archive = join(folder, 'huge.tar');
  execFileSync('tar', ['-cf', archive, '--format=pax', '--sparse', '-C', home, 'huge.bin']);
  const { page } = await launch({ args: [archive] });
  await button(page, 'Extract…').click();
  await expect(page.getByText(/This needs up to 8\.8 TB, and only .* is free/)).toBeVisible();
});

test('after a failure the user hears why, and rolling back spares their own file', async ({
  launch,
  folder,
}) => {
  const archive = makeTarball(join(folder, 'pkg.tar.gz'), {
    ...PACKAGE,
    'pkg/z': randomBytes(200_000),
  });
  truncateSync(archive, 100_000);
  const out = join(folder, 'out');
  mkdirSync(out);
  const { app, page } = await launch({ args: [archive] });
  await button(page, 'Extract…').click();
  await answerOpenDialog(app, [out]);
  await button(page, 'Choose…').click();
  await extractInto(page, out);

  const dialog = page.getByRole('dialog', { name: 'Extraction Failed' });
  await expect(dialog.getByRole('alert')).toContainText(/cut|ends/);
  await expect(dialog).toContainText(`5 entries were written to:${out}`);
  await expect(dialog).toContainText('To clean up by hand');
  await expectAccessible(page);

  writeFileSync(join(out, 'pkg/mine.txt'), 'mine');
  await button(page, 'Roll Back').click();
  await expect(page.getByRole('dialog', { name: 'Rolled Back' })).toContainText('pkg/mine.txt');
  expect(listing(out)).toEqual(['pkg', 'pkg/mine.txt']);
});

/** Starts an extraction, and leaves it stalled with its first files written. */
async function stalledExtraction({ launch, folder, home }, beforehand?: (app) => Promise<unknown>) {
  const { archive, env, hold, release } = stallingArchive(home, folder);
  const { app, page } = await launch({ args: [archive], env });
  await expect(button(page, 'Safe to extract')).toBeVisible();
  const prepared = await beforehand?.(app);
  hold();
  await button(page, 'Extract…').click();
  await extractInto(page, join(folder, 'slow'));
  await expect.poll(() => listing(folder).some((name) => name.endsWith('b.txt'))).toBe(true);
  return { app, page, release, prepared };
}

test('after a cancel the files can be kept, without the one that was half written', async ({
  launch,
  folder,
  home,
}) => {
  const { app, page, release } = await stalledExtraction({ launch, folder, home });
  await button(page, 'Cancel').click();
  // On a busy machine the job may have been ended before this looks.
  await expect(page.getByText(/Cancelling…|Extraction Cancelled/)).toBeVisible();
  release();
  await expect(page.getByRole('dialog', { name: 'Extraction Cancelled' })).toBeVisible();
  await button(page, 'Keep Files').click();
  await expect(page.getByText('Kept the files')).toBeVisible();
  expect(listing(join(folder, 'slow'))).toEqual(['a.txt', 'b.txt']);

  await app.close();
  const next = await launch();
  expect(await callFromPage(next.page, 'unfinishedExtractions')).toEqual({
    type: 'result',
    value: [],
  });
});

test('a job that does not answer a cancel is ended, and can still be rolled back', async ({
  launch,
  folder,
  home,
}) => {
  const { page } = await stalledExtraction({ launch, folder, home });
  await button(page, 'Cancel').click();
  await button(page, 'Roll Back').click();
  await expect(page.getByText(/^Rolled back/)).toBeVisible();
  expect(listing(folder)).toEqual(['slow.tar.lz4']);
});

test('a job whose worker dies fails like any other, and the tree stays', async ({
  launch,
  folder,
  home,
}) => {
  const { page, prepared: kill } = await stalledExtraction({ launch, folder, home }, (app) =>
    workerKiller(app, 'extract'),
  );
  await kill();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('stopped unexpectedly');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('treegrid').getByText('a.txt')).toBeVisible();
  await button(page, 'Decide…').click();
  await button(page, 'Roll Back').click();
  await expect(page.getByText(/^Rolled back/)).toBeVisible();
  expect(listing(folder)).toEqual(['slow.tar.lz4']);
});

test('after a crash, the next launch offers to roll back', async ({ launch, folder, home }) => {
  const { app } = await stalledExtraction({ launch, folder, home });
  await stopApp(app);
  expect(existsSync(join(folder, 'slow'))).toBe(true);

  const { page } = await launch();
  await expect(page.getByRole('dialog', { name: 'An Extraction Did Not Finish' })).toContainText(
    join(folder, 'slow'),
  );
  await expectAccessible(page);
  await button(page, 'Roll Back').click();
  await expect(page.getByText(/^Rolled back/)).toBeVisible();
  expect(listing(folder)).toEqual(['slow.tar.lz4']);
});
