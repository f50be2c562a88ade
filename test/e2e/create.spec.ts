import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { needs, UNIX } from '../support/needs.js';
import { callFromPage, watchSystem } from './support/desktop.js';
import {
  answerOpenDialog,
  dragFiles,
  dropFiles,
  expect,
  expectAccessible,
  test,
} from './support/fixtures.js';
import { workerKiller } from './support/stalling.js';
import { makeTarball, namesIn, writeTree } from './support/tarballs.js';

const createButton = (page: Page) => page.getByRole('button', { name: 'Create', exact: true });
const nameField = (page: Page) => page.getByLabel('Name', { exact: true });

/** Creates the archive under the `typed` name, or else the one offered, and waits for `written`. */
async function createAs(page: Page, written: string, typed?: string) {
  if (typed !== undefined) await nameField(page).fill(typed);
  await nameField(page).press('Enter');
  await expect(page.getByText(`Created “${written}”`)).toBeVisible();
}

test('items gather, can be removed, and several go in one folder', async ({ launch, folder }) => {
  const trip = writeTree(join(folder, 'trip'), {
    'a.txt': 'a'.repeat(1500),
    'b.txt': 'b',
    'photos/c.jpg': 'ccc',
  });
  const tarball = makeTarball(join(trip, 'old.tar'), { x: '' });
  const { app, page } = await launch();
  await page.getByRole('button', { name: 'New Archive…' }).click();
  await expect(createButton(page)).toBeDisabled();
  await expectAccessible(page);

  await dropFiles(page, [join(trip, 'a.txt')]);
  await expect(page.getByText('1 entry · 1.5 kB')).toBeVisible();
  await expect(page.getByLabel('Put everything in one folder')).not.toBeChecked();

  // Here a tarball is packed like any file, and an item that comes twice counts once.
  const drag = await dragFiles(page, [tarball, join(trip, 'a.txt'), join(trip, 'b.txt')]);
  await expect(page.getByText('Drop to add to the new archive')).toBeVisible();
  await drag.drop();
  await page.getByRole('button', { name: 'Remove b.txt' }).click();
  await answerOpenDialog(app, [join(trip, 'photos')]);
  await page.getByRole('button', { name: 'Add Folder…' }).click();
  await expect(page.getByRole('listitem')).toHaveText(['a.txt1.5 kB', 'old.tar10 kB', 'photos3 B']);
  await expect(page.getByLabel('Put everything in one folder')).toBeChecked();
  await expect(page.getByRole('button', { name: 'One top-level folder' })).toBeVisible();
  await expectAccessible(page);

  const archive = join(trip, 'trip.tar.gz');
  await createAs(page, 'trip.tar.gz');
  expect(namesIn(archive)).toEqual([
    'trip/',
    'trip/a.txt',
    'trip/old.tar',
    'trip/photos/',
    'trip/photos/c.jpg',
  ]);
  await expect(page.getByRole('treegrid').getByText('old.tar')).toBeVisible();
  await page.getByRole('button', { name: 'Verify' }).click();
  await expect(page.getByText('“trip.tar.gz” matches the originals.')).toBeVisible();
});

test('the verdicts show before writing, and two items with one name are caught', async ({
  launch,
  folder,
}) => {
  writeTree(folder, { 'one/notes.txt': '1', 'two/notes.txt': '2', 'aux.c': '' });
  const { page } = await launch();
  await dropFiles(
    page,
    ['one/notes.txt', 'two/notes.txt', 'aux.c'].map((name) => join(folder, name)),
  );
  await expect(page.getByRole('alert')).toContainText('More than one item is named “notes.txt”');
  await expect(createButton(page)).toBeDisabled();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Remove notes.txt' }).first().click();
  await page.getByLabel('Put everything in one folder').uncheck();
  await expect(page.getByRole('button', { name: /^Tarbomb/ })).toBeVisible();
  await page.getByRole('button', { name: '1 portability warning' }).click();
  await expect(page.getByRole('group', { name: 'Findings' })).toContainText('aux.c');
  await expectAccessible(page);
});

test('litter, ignored files and patterns are left out, and special files are listed', async ({
  launch,
  folder,
}) => {
  needs(UNIX);
  const project = writeTree(join(folder, 'project'), {
    '.DS_Store': '',
    '.gitignore': 'build/\n',
    'build/out': '',
    'debug.log': '',
    'lib/x.o': '',
    'lib/x.c': '',
  });
  execFileSync('mkfifo', [join(project, 'pipe')]);
  const { page } = await launch();
  await dropFiles(page, [project]);
  await page.getByLabel('What .gitignore files list').check();
  await page.getByLabel('Patterns to leave out').fill('*.log, *.{o,a}');
  await expect(page.getByText('4 entries ·')).toBeVisible();
  await expect(page.getByRole('group', { name: 'Left out' })).toContainText('project/pipe');

  const archive = join(folder, 'project.tar.gz');
  await createAs(page, 'project.tar.gz');
  await expect(page.getByRole('dialog', { name: 'Archive Created' })).toContainText('project/pipe');
  expect(namesIn(archive)).toEqual([
    'project/',
    'project/.gitignore',
    'project/lib/',
    'project/lib/x.c',
  ]);
});

test('the chosen compression names the file, and preserving keeps modes', async ({
  launch,
  folder,
}) => {
  needs(UNIX);
  writeTree(folder, { 'keys/secret': { text: 's', mode: 0o600 } });
  const { page } = await launch();
  await dropFiles(page, [join(folder, 'keys')]);
  await page.getByLabel('Format').selectOption('xz');
  await page.getByLabel('Level').selectOption('1');
  await page.getByLabel('Preserve owners and permissions').check();

  const archive = join(folder, 'backup.tar.xz');
  await createAs(page, 'backup.tar.xz', 'backup');
  expect(execFileSync('tar', ['-tvJf', archive], { encoding: 'utf8' })).toMatch(
    /-rw------- .* keys\/secret/,
  );
});

test('a typed extension sets the format, and a taken name is asked about', async ({
  launch,
  folder,
}) => {
  writeTree(folder, { 'src/a.txt': 'a', 'backup.tar.zst': 'mine' });
  const { page } = await launch();
  await dropFiles(page, [join(folder, 'src')]);
  await expect(nameField(page)).toHaveValue('src');
  await page.keyboard.type('a/b');
  await expect(page.getByRole('alert')).toContainText('without slashes');
  await expect(createButton(page)).toBeDisabled();

  await nameField(page).fill('backup.zst');
  await expect(page.getByLabel('Format')).toHaveValue('zstd');
  await page.keyboard.press('Enter');
  const question = page.getByRole('dialog', { name: 'Replace “backup.tar.zst”?' });
  await expect(question).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(nameField(page)).toHaveValue('backup.zst');

  await page.keyboard.press('Enter');
  await expect(question).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(page.getByText('Created “backup (2).tar.zst”')).toBeVisible();
  expect(readFileSync(join(folder, 'backup.tar.zst'), 'utf8')).toBe('mine');
  expect(readFileSync(join(folder, 'backup (2).tar.zst')).readUInt32LE()).toBe(0xfd2fb528);
});

test('a chosen location is used, and offered the next time', async ({ launch, folder }) => {
  writeTree(folder, { 'src/a.txt': 'a', 'shelf/other': '' });
  const [source, shelf] = [join(folder, 'src'), join(folder, 'shelf')];
  const { app, page } = await launch();
  await dropFiles(page, [source]);
  await answerOpenDialog(app, [shelf]);
  await page.getByRole('button', { name: 'Choose…' }).click();
  await expect(nameField(page)).toBeFocused();
  await createAs(page, 'src.tar.gz');
  expect(namesIn(join(shelf, 'src.tar.gz'))).toEqual(['src/', 'src/a.txt']);

  await page.keyboard.press('ControlOrMeta+N');
  await expect(page.getByLabel('Location').getByRole('option')).toHaveText([/^Beside/, /^shelf/]);

  // A name that no system dialog has vouched for can be nothing but an archive's, in that folder.
  const contents = {
    paths: [source],
    patterns: [],
    excludeLitter: true,
    gitignore: false,
    preserve: false,
  };
  for (const name of ['other', '../x.tar']) {
    const request = { contents, folder: shelf, name, replace: true, reproducible: false };
    expect(await callFromPage(page, 'createArchive', request)).toMatchObject({ type: 'failure' });
  }
});

test('a reproducible archive does not depend on times', async ({ launch, folder }) => {
  const source = writeTree(join(folder, 'src'), { 'a.txt': 'a' });
  const { page } = await launch();
  for (const [name, time] of [
    ['first.tar.gz', 1e9],
    ['second.tar.gz', 2e9],
  ] as const) {
    utimesSync(join(source, 'a.txt'), time, time);
    await dropFiles(page, [source], page.getByRole('heading', { level: 1 }));
    await page.getByLabel('Reproducible').check();
    await createAs(page, name, name);
  }
  expect(readFileSync(join(folder, 'second.tar.gz'))).toEqual(
    readFileSync(join(folder, 'first.tar.gz')),
  );
});

test('a cancel or a failure brings the list back, and harms no existing archive', async ({
  launch,
  folder,
}) => {
  writeTree(folder, { 'huge.bin': '', 'old.tar.gz': 'the old archive' });
  truncateSync(join(folder, 'huge.bin'), 2 ** 39);
  const { app, page } = await launch();
  const system = await watchSystem(app);
  await dropFiles(page, [join(folder, 'huge.bin')]);
  await nameField(page).fill('old');
  const replaceOld = async () => {
    await createButton(page).click();
    await page.getByRole('button', { name: 'Replace' }).click();
  };
  await replaceOld();
  await page.getByRole('contentinfo').getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('listitem')).toHaveText('huge.bin550 GB');
  expect((await system()).taskbar.at(-1)).toBe(-1);

  const kill = await workerKiller(app, 'createArchive');
  await replaceOld();
  await expect(page.getByText(/^\d+%/)).toBeVisible();
  await kill();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('stopped unexpectedly');
  expect(readdirSync(folder).sort()).toEqual(['huge.bin', 'old.tar.gz']);

  rmSync(join(folder, 'huge.bin'));
  await replaceOld();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('huge.bin');
  expect(readdirSync(folder)).toEqual(['old.tar.gz']);
  expect(readFileSync(join(folder, 'old.tar.gz'), 'utf8')).toBe('the old archive');
});
