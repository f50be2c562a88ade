// The file manager's menu starts the app with `--extract-here` or `--create`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { file, tar } from '../support/raw-tar.js';
import { windowTitles } from './support/desktop.js';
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

test('the parts of a split archive are opened once, and extracted once', async ({
  launch,
  folder,
}) => {
  const whole = tar(file('p/a', 'x'.repeat(2000)));
  const parts = [0, 1, 2].map((at) =>
    writeArchive(
      folder,
      `p.tar.00${at + 1}`,
      whole.subarray(at * 1024, at < 2 ? (at + 1) * 1024 : undefined),
    ),
  );
  const { app, page } = await launch({ args: parts });
  await expect(page.getByText('Safe to extract')).toBeVisible();
  expect(await windowTitles(app)).toHaveLength(1);

  // Explorer starts the app once for each file. The last archive shows when the queue is through.
  const unsafe = writeArchive(folder, 'unsafe.tar', tar(file('../out')));
  const opened = app.waitForEvent('window');
  await app.evaluate(
    ({ app }, paths) => {
      for (const path of paths)
        app.emit('second-instance', {}, [], '', { action: 'extract-here', paths: [path] });
    },
    [...parts, unsafe],
  );
  await expect((await opened).getByText('Nothing has been extracted yet.')).toBeVisible();
  expect(readdirSync(folder).filter((name) => !name.includes('.tar'))).toEqual(['p']);
  expect(readFileSync(join(folder, 'p/a'), 'utf8')).toHaveLength(2000);
});

test('Create Archive… needs only Enter', async ({ launch, folder }) => {
  const papers = writeTree(join(folder, 'papers'), { 'a.txt': 'a' });
  const { page } = await launch({ args: ['--create', papers] });
  await expect(page.getByLabel('Name', { exact: true })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByText('Created “papers.tar.gz”')).toBeVisible();
  expect(namesIn(join(folder, 'papers.tar.gz'))).toEqual(['papers/', 'papers/a.txt']);
});
