import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { watchSystem } from './support/desktop.js';
import {
  answerOpenDialog,
  answerSaveDialog,
  dragFiles,
  dropFiles,
  expect,
  expectAccessible,
  test,
} from './support/fixtures.js';
import type { RunningApp } from './support/running-app.js';
import { workerKiller } from './support/stalling.js';
import { makeTarball, namesIn, writeTree } from './support/tarballs.js';

/** Saves under `path`, and waits for the archive, which gets the name `written`. */
async function createAs({ app, page }: RunningApp, path: string, written = path) {
  const asked = await answerSaveDialog(app, path);
  await page.getByRole('button', { name: 'Create…' }).click();
  await expect(page.getByText(`Created “${written.split('/').at(-1)}”`)).toBeVisible();
  return (await asked.shownWith()).defaultPath;
}

test('items gather, can be removed, and several go in one folder', async ({ launch, folder }) => {
  const trip = writeTree(join(folder, 'trip'), {
    'a.txt': 'a'.repeat(1500),
    'b.txt': 'b',
    'photos/c.jpg': 'ccc',
  });
  const tarball = makeTarball(join(trip, 'old.tar'), { x: '' });
  const running = await launch();
  const { app, page } = running;
  await page.getByRole('button', { name: 'New Archive…' }).click();
  await expect(page.getByRole('button', { name: 'Create…' })).toBeDisabled();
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

  const archive = join(folder, 'trip.tar.gz');
  expect(await createAs(running, archive)).toBe(join(trip, 'trip.tar.gz'));
  expect(namesIn(archive)).toEqual([
    'trip/',
    'trip/a.txt',
    'trip/old.tar',
    'trip/photos/',
    'trip/photos/c.jpg',
  ]);
  await expect(page.getByRole('treegrid').getByText('old.tar')).toBeVisible();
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
  await expect(page.getByRole('button', { name: 'Create…' })).toBeDisabled();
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
  const project = writeTree(join(folder, 'project'), {
    '.DS_Store': '',
    '.gitignore': 'build/\n',
    'build/out': '',
    'debug.log': '',
    'lib/x.o': '',
    'lib/x.c': '',
  });
  execFileSync('mkfifo', [join(project, 'pipe')]);
  const running = await launch();
  const { page } = running;
  await dropFiles(page, [project]);
  await page.getByLabel('What .gitignore files list').check();
  await page.getByLabel('Patterns to leave out').fill('*.log, *.{o,a}');
  await expect(page.getByText('4 entries ·')).toBeVisible();
  await expect(page.getByRole('group', { name: 'Left out' })).toContainText('project/pipe');

  const archive = join(folder, 'project.tar.gz');
  await createAs(running, archive);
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
  writeTree(folder, { 'keys/secret': { text: 's', mode: 0o600 } });
  const running = await launch();
  const { page } = running;
  await dropFiles(page, [join(folder, 'keys')]);
  await page.getByLabel('Compression').selectOption('xz');
  await page.getByLabel('Level').selectOption('1');
  await page.getByLabel('Preserve owners and permissions').check();

  const archive = join(folder, 'backup.tar.xz');
  expect(await createAs(running, join(folder, 'backup'), archive)).toBe(
    join(folder, 'keys.tar.xz'),
  );
  expect(execFileSync('tar', ['-tvJf', archive], { encoding: 'utf8' })).toMatch(
    /-rw------- .* keys\/secret/,
  );
});

test('a reproducible archive does not depend on times', async ({ launch, folder }) => {
  const source = writeTree(join(folder, 'src'), { 'a.txt': 'a' });
  const running = await launch();
  for (const [name, time] of [
    ['first.tar.gz', 1e9],
    ['second.tar.gz', 2e9],
  ] as const) {
    utimesSync(join(source, 'a.txt'), time, time);
    await dropFiles(running.page, [source], running.page.getByRole('heading', { level: 1 }));
    await running.page.getByLabel('Reproducible').check();
    await createAs(running, join(folder, name));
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
  await answerSaveDialog(app, join(folder, 'old.tar.gz'));
  await page.getByRole('button', { name: 'Create…' }).click();
  await page.getByRole('contentinfo').getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('listitem')).toHaveText('huge.bin550 GB');
  expect((await system()).taskbar.at(-1)).toBe(-1);

  const kill = await workerKiller(app, 'createArchive');
  await answerSaveDialog(app, join(folder, 'old.tar.gz'));
  await page.getByRole('button', { name: 'Create…' }).click();
  await expect(page.getByText(/^\d+%/)).toBeVisible();
  await kill();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('stopped unexpectedly');
  expect(readdirSync(folder).sort()).toEqual(['huge.bin', 'old.tar.gz']);

  rmSync(join(folder, 'huge.bin'));
  await answerSaveDialog(app, join(folder, 'old.tar.gz'));
  await page.getByRole('button', { name: 'Create…' }).click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('huge.bin');
  expect(readdirSync(folder)).toEqual(['old.tar.gz']);
  expect(readFileSync(join(folder, 'old.tar.gz'), 'utf8')).toBe('the old archive');
});
