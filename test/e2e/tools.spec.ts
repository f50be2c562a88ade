import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { needs, UNIX } from '../support/needs.js';
import { clickMenuItem } from './support/desktop.js';
import {
  answerOpenDialog,
  answerSaveDialog,
  dropFiles,
  expect,
  expectAccessible,
  test,
} from './support/fixtures.js';
import { makeTarball, namesIn, untar, writeTree } from './support/tarballs.js';

const numbered = (count: number, change: Record<number, string> = {}) =>
  Array.from({ length: count }, (_, at) => `${change[at + 1] ?? `line ${at + 1}`}\n`).join('');

const scanned = (page: Page) => expect(page.getByText('Safe to extract')).toBeVisible();

test('searches the contents, and opens the preview at a match', async ({ launch, folder }) => {
  const archive = makeTarball(join(folder, 'notes.tar.gz'), {
    'notes/deep/long.txt': numbered(5000, { 4321: '\tthe <b>Needle</b> is here' }),
    'notes/image.bin': Buffer.from('\0\0\0needle\0'),
    'notes/stuck.txt': `${'a'.repeat(64)}!\n`,
    'notes/wide.txt': Buffer.from('\ufeffone\r\ntwo needles\r\n', 'utf16le'),
  });
  const { page } = await launch({ args: [archive] });
  await scanned(page);
  await page.keyboard.press('ControlOrMeta+Shift+F');
  const panel = page.getByRole('region', { name: 'Search Contents' });
  const field = panel.getByRole('textbox', { name: 'Text to find' });
  const search = async (text: string) => {
    await field.fill(text);
    await field.press('Enter');
  };
  await expect(field).toBeFocused();
  await expectAccessible(page);

  await search('needle');
  await expect(panel.getByRole('option')).toHaveText([
    'notes/deep/long.txt',
    '4321the <b>Needle</b> is here',
    'notes/image.binbinary file matches',
    'notes/wide.txt',
    '2two needles',
  ]);
  await expect(panel).toContainText('2 lines in 3 files');
  await panel.getByRole('option', { name: /4321/ }).click();
  await expect(page.getByRole('row', { selected: true })).toContainText('long.txt');
  const inspector = page.getByRole('region', { name: 'Inspector' });
  await expect(inspector.getByText('the <b>Needle</b> is here')).toBeInViewport();
  await expectAccessible(page);

  await panel.getByRole('button', { name: 'Match case' }).click();
  await expect(panel).toContainText('1 line in 2 files');
  await search('n..dle');
  await expect(panel).toContainText('No file contains this');
  await panel.getByRole('button', { name: 'Regular expression' }).click();
  await expect(panel).toContainText('1 line in 2 files');
  await search('(unclosed');
  await expect(panel.getByRole('alert')).toContainText('is not a regular expression');

  await search('^(a+)+$|line 1$');
  await expect(panel.getByRole('option')).toHaveCount(2);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(panel).toContainText('The search was stopped');
  await search('two');
  await expect(panel).toContainText('1 line in 1 file');
});

test('searches inside inner archives, and a click opens the way in', async ({ launch, folder }) => {
  const inner = makeTarball(join(folder, 'data.tar.gz'), { 'lib/a.rb': 'one\nraise ERROR\n' });
  const archive = makeTarball(join(folder, 'outer.tar.gz'), {
    'p/a.log.gz': gzipSync('ERROR in a log\n'),
    'p/data.tar.gz': readFileSync(inner),
    'p/plain': 'ERROR outside\n',
  });
  const { page } = await launch({ args: [archive] });
  await scanned(page);
  await page.keyboard.press('ControlOrMeta+Shift+F');
  const panel = page.getByRole('region', { name: 'Search Contents' });
  await panel.getByRole('textbox', { name: 'Text to find' }).fill('ERROR');
  await page.keyboard.press('Enter');
  await expect(panel).toContainText('did not look inside 2 compressed files');
  await expectAccessible(page);
  await panel.getByRole('button', { name: 'Search Inside', exact: true }).click();
  await expect(panel).toContainText('3 lines in 3 files');
  await expect(panel).toContainText('p/data.tar.gz/lib/a.rb');

  const inspector = page.getByRole('region', { name: 'Inspector' });
  for (const text of ['raise ERROR', 'ERROR in a log', 'ERROR outside']) {
    await panel.getByRole('option', { name: text }).click();
    await expect(inspector.getByText(text)).toBeVisible();
  }
});

test('compares with another release and with a folder', async ({ launch, folder }) => {
  needs(UNIX);
  const time = ['--mtime=2020-01-01'];
  const first = makeTarball(
    join(folder, 'pkg-1.0.tar.gz'),
    { 'pkg-1.0/gone.txt': 'bye\n', 'pkg-1.0/main.c': numbered(40), 'pkg-1.0/run': 'x' },
    time,
  );
  const second = makeTarball(
    join(folder, 'pkg-1.1.tar.xz'),
    {
      'pkg-1.1/main.c': numbered(40, { 20: 'twenty' }),
      'pkg-1.1/new.txt': 'hello\n',
      'pkg-1.1/run': { text: 'x', mode: 0o755 },
    },
    time,
  );
  const { app, page } = await launch({ args: [first] });
  await scanned(page);
  await page.getByRole('button', { name: 'Compare…' }).click();
  const panel = page.getByRole('region', { name: 'Compare' });
  await answerOpenDialog(app, [second]);
  await expectAccessible(page);
  await panel.getByRole('button', { name: 'Another Archive…' }).click();

  const rows = panel.getByRole('option');
  await expect(rows).toHaveText([
    'gone.txtremoved',
    'main.ccontent',
    'new.txtadded',
    'runonly metadata',
  ]);
  await expect(panel).toContainText('Lined up “pkg-1.0/” with “pkg-1.1/”.');
  await rows.nth(1).click();
  await expect(panel.locator('[data-kind=removed]')).toHaveText('20−line 20');
  await expect(panel.locator('[data-kind=added]')).toHaveText('20+twenty');
  await expect(page.getByRole('row', { selected: true })).toContainText('main.c');
  await expectAccessible(page);
  await page.keyboard.press('ArrowDown');
  await expect(panel.locator('[data-kind=added]')).toHaveText('1+hello');
  await page.keyboard.press('ArrowDown');
  await expect(panel).toContainText('0644 → 0755');

  await panel.getByRole('checkbox', { name: 'Permissions' }).uncheck();
  await expect(panel).toContainText('1 added · 1 removed · 1 changed');
  await panel.getByRole('button', { name: 'Swap the sides' }).click();
  await expect(rows).toHaveText(['gone.txtadded', 'main.ccontent', 'new.txtremoved']);

  const tree = join(untar(first, join(folder, 'out')), 'pkg-1.0');
  execFileSync('touch', [join(tree, 'run')]);
  await dropFiles(page, [tree], rows.first());
  await expect(panel).toContainText('No differences');
  await panel.getByRole('checkbox', { name: 'Times' }).check();
  await expect(rows).toHaveText(['runonly metadata']);

  writeTree(folder, { 'page.html': '<!doctype html><title>404</title>' });
  await dropFiles(page, [join(folder, 'page.html')], rows.first());
  await expect(panel.getByRole('alert')).toContainText('“page.html”: ');
});

test('converts, and makes the portable copy that the report offers', async ({ launch, folder }) => {
  needs(UNIX);
  const archive = makeTarball(join(folder, 'site.tar.gz'), {
    '.DS_Store': 'litter',
    README: 'upper',
    'aux.c': 'device',
    latest: { link: 'aux.c' },
    readme: 'lower',
  });
  const original = readFileSync(archive);
  const { app, page } = await launch({ args: [archive] });
  await scanned(page);

  await clickMenuItem(app, 'Archive', 'Convert…');
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('combobox', { name: 'Format' }).selectOption('xz');
  await dialog.getByRole('combobox', { name: 'Level' }).selectOption('0');
  await expectAccessible(page);
  // This is what GTK's dialog gives when `site` is typed over the name that it offers.
  const saving = await answerSaveDialog(app, join(folder, 'site.xz'));
  await dialog.getByRole('button', { name: 'Save Copy…' }).click();
  await expect(page.getByText('Saved the copy as “site.tar.xz”.')).toBeVisible();
  expect((await saving.shownWith()).defaultPath).toBe(join(folder, 'site.tar.xz'));
  expect(execFileSync('xz', ['-dc', join(folder, 'site.tar.xz')])).toEqual(gunzipSync(original));
  const [, copyPage] = await Promise.all([
    page.getByRole('button', { name: 'Open', exact: true }).click(),
    app.waitForEvent('window'),
  ]);
  await expect(copyPage.getByRole('heading', { name: 'site.tar.xz' })).toBeVisible();
  await copyPage.close();

  const makePortable = async (output: string) => {
    await page.getByRole('button', { name: 'Make Portable Copy…' }).click();
    await expect(dialog.getByRole('listitem')).toHaveText([
      /Everything goes into one folder, “site”/,
      /Left out.*\.DS_Store/,
      /Renamed.*aux\.c.*“site\/aux_\.c”/,
      /Renamed.*readme.*“site\/readme \(2\)”/,
      /latest.*now points to “aux_\.c”/,
    ]);
    await expectAccessible(page);
    await answerSaveDialog(app, output);
    await dialog.getByRole('button', { name: 'Save Copy…' }).click();
  };
  await page.getByRole('button', { name: /portability/ }).click();
  await makePortable(archive);
  await expect(page.getByRole('alert')).toContainText('is the original');
  const copy = join(folder, 'site-portable.tar.gz');
  await makePortable(copy);
  await expect(page.getByText('Saved the portable copy')).toBeVisible();
  expect(namesIn(copy)).toEqual([
    'site/',
    'site/README',
    'site/aux_.c',
    'site/latest',
    'site/readme (2)',
  ]);
  expect(readFileSync(join(untar(copy, join(folder, 'out')), 'site/latest'), 'utf8')).toBe(
    'device',
  );
  expect(readFileSync(archive)).toEqual(original);
});
