import { randomBytes } from 'node:crypto';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { windowTitles } from './support/desktop.js';
import { dragFiles, dropFiles, expect, expectAccessible, test } from './support/fixtures.js';
import { stallingArchive, workerKiller } from './support/stalling.js';
import { makeTarball, writeTree } from './support/tarballs.js';

const THREE_FILES = { 'pkg/a.txt': 'a', 'pkg/b.txt': 'b', 'pkg/c.txt': 'c' };

test('an empty window is a drop target that says what a drop will do', async ({
  launch,
  folder,
}) => {
  const archive = makeTarball(join(folder, 'a.tar.gz'), THREE_FILES);
  writeTree(folder, { 'a.txt': 'a', 'b.txt': 'b' });
  const { page } = await launch();
  await expect(page.getByRole('heading', { name: 'Drop a tarball to look inside' })).toBeVisible();
  await expectAccessible(page);

  const files = await dragFiles(page, [join(folder, 'a.txt'), join(folder, 'b.txt')]);
  await expect(page.getByText('Drop to pack 2 items into a new archive')).toBeVisible();
  await expectAccessible(page);
  await files.leave();
  await expect(page.getByText('Drop to pack')).toBeHidden();

  const tarball = await dragFiles(page, [archive]);
  await expect(page.getByText('Drop to open this archive')).toBeVisible();
  await tarball.drop();
  await expect(page.getByText('4 entries · 3 B unpacked ·')).toBeVisible();

  await test.step('over an archive, New Archive has a target where the filter was', async () => {
    const more = await dragFiles(page, [archive], page.getByRole('searchbox'));
    await expect(page.getByText('Pack what you drop')).toBeVisible();
    await more.drop();
    await expect(page.getByRole('dialog', { name: 'New Archive' })).toContainText('a.tar.gz');
  });
});

test('a tarball opens when dropped, whatever its name', async ({ launch, folder }) => {
  const { page } = await launch();
  await dropFiles(page, [makeTarball(join(folder, 'download'), THREE_FILES)]);
  await expect(page.getByRole('heading', { name: 'download' })).toBeVisible();
});

test('during the scan rows show, and nothing is called safe or can be extracted', async ({
  launch,
  folder,
  home,
}) => {
  const { archive, env, hold, release } = stallingArchive(home, folder);
  hold();
  const { page } = await launch({ args: [archive], env });
  await expect(page.getByRole('treegrid').getByText('b.txt')).toBeVisible();
  await expect(page.getByRole('progressbar', { name: 'Reading the archive' })).toBeVisible();
  await expect(page.getByRole('button', { name: 'Checking safety…' })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Extract…' }).click();
  const extract = page.getByRole('button', { name: 'Extract', exact: true });
  await expect(extract).toBeDisabled();
  release();
  await expect(extract).toBeEnabled();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
});

test('an archive with no entries says so', async ({ launch, folder }) => {
  writeFileSync(join(folder, 'empty.tar'), Buffer.alloc(10240));
  const { page } = await launch({ args: ['empty.tar'] });
  await expect(page.getByText('This archive is empty')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Extract…' })).toBeDisabled();
  await expectAccessible(page);
});

test('bad input gets one sentence, and the next drop takes its window', async ({
  launch,
  folder,
}) => {
  writeTree(folder, { 'page.tar.gz': '<!DOCTYPE html><html><body>Not found</body></html>' });
  const { app, page } = await launch({ args: ['missing.tar'] });
  await expect(page.getByRole('alert')).toContainText('no such file');

  await dropFiles(page, [join(folder, 'page.tar.gz')]);
  await expect(page.getByRole('alert')).toContainText(/web page.*not a tar archive/);
  await expectAccessible(page);

  await dropFiles(page, [makeTarball(join(folder, 'good.tar'), THREE_FILES)]);
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
  expect(await windowTitles(app)).toEqual(['good.tar — Tarsier']);
});

test('an archive that is cut short shows what could be read, and is not called safe', async ({
  launch,
  folder,
}) => {
  const archive = makeTarball(join(folder, 'cut.tar.gz'), {
    ...THREE_FILES,
    'pkg/z': randomBytes(200_000),
  });
  truncateSync(archive, 100_000);
  const { page } = await launch({ args: [archive] });
  await expect(page.getByRole('alert')).toContainText('5 entries could be read');
  await expect(page.getByRole('treegrid').getByText('c.txt')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Safety unknown' })).toBeVisible();
});

test('Salvage reads on past a damaged header, and says what was lost', async ({
  launch,
  folder,
}) => {
  const archive = makeTarball(join(folder, 'damaged.tar'), THREE_FILES);
  writeFileSync(archive, readFileSync(archive).fill('!', 1536, 1700));
  const { page } = await launch({ args: [archive] });
  await expect(page.getByRole('alert')).toContainText('2 entries could be read');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Salvage' }).click();
  await expect(page.getByText('1.0 kB was lost: bytes 1,536 to 2,560')).toBeVisible();
  await expect(page.getByRole('treegrid').getByText('c.txt')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Safety unknown' })).toBeVisible();
});

test('an unreadable archive inside another has a way back', async ({ launch, folder }) => {
  const whole = makeTarball(join(folder, 'whole.tar'), THREE_FILES, ['--format=pax']);
  const cut = readFileSync(whole).subarray(0, 600);
  const archive = makeTarball(join(folder, 'outer.tar'), { 'inner.tar': cut });
  const { page } = await launch({ args: [archive] });
  await page.getByRole('treegrid').getByText('inner.tar').dblclick();
  await expect(page.getByText('This archive is damaged')).toBeVisible();
  await page.getByRole('button', { name: 'Go Back' }).click();
  await expect(page.getByRole('row', { selected: true })).toContainText('inner.tar');
});

test('an archive that changes on disk offers to reload', async ({ launch, folder }) => {
  const archive = makeTarball(join(folder, 'a.tar'), THREE_FILES);
  const { page } = await launch({ args: [archive] });
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();

  makeTarball(archive, { 'pkg/new.txt': 'new' });
  await expect(page.getByText('has changed on disk')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Extract…' })).toBeDisabled();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Reload' }).click();
  await expect(page.getByRole('treegrid').getByText('new.txt')).toBeVisible();
  await expect(page.getByText('has changed on disk')).toBeHidden();
});

test('a worker that dies becomes an error, and the window carries on', async ({
  launch,
  folder,
}) => {
  const { app, page } = await launch();
  const kill = await workerKiller(app, 'startScan');
  await dropFiles(page, [makeTarball(join(folder, 'a.tar'), THREE_FILES)]);
  await expect(page.getByRole('treegrid').getByText('a.txt')).toBeVisible();

  await kill();
  await expect(page.getByRole('main').getByRole('alert')).toContainText('stopped unexpectedly');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Reload' }).click();
  await expect(page.getByRole('treegrid').getByText('a.txt')).toBeVisible();
});
