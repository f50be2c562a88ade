import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { entry, file, folder, symlink, tar, TIME, utf8 } from '../support/raw-tar.js';
import { clickMenuItem } from './support/desktop.js';
import { expect, expectAccessible, resizeWindow, test } from './support/fixtures.js';
import { treeIn, writeArchive } from './support/tree.js';

const PROJECT = tar(
  folder('app'),
  file('app/file10.txt', 'x'.repeat(3000), { uname: 'ann', gname: 'staff', mode: 0o755 }),
  file('app/file2.txt', 'x'.repeat(1000), { mtime: TIME + 86_400 * 40 }),
  file('app/docs/guide.md', 'x'.repeat(4000)),
  file('app/docs/img/logo.png', 'x'.repeat(2000)),
  file('app/src/aux.c'),
  symlink('app/latest', 'docs/guide.md'),
);
const TOP = ['app', 'docs', 'src', 'file2.txt', 'file10.txt', 'latest'];

async function opened(launch, where: string, bytes = PROJECT) {
  const running = await launch({
    args: [writeArchive(where, 'app.tar', bytes)],
    env: { TZ: 'UTC' },
  });
  await resizeWindow(running, 1400, 900);
  return { ...running, tree: treeIn(running.page) };
}

test('rows show every column, and the columns sort and resize', async ({ launch, folder }) => {
  const { page, tree, ...running } = await opened(launch, folder);
  await expect(tree.names).toHaveText(TOP);
  const toggleColumns = async () => {
    for (const name of ['Owner', 'Link Target']) {
      await clickMenuItem(running.app, 'View', 'Columns', name);
    }
  };
  await toggleColumns();
  const cells = (name: string) => tree.row(name).getByRole('gridcell');
  await expect(cells('file10.txt')).toHaveText([
    'file10.txt',
    '3.0 kB',
    '13 Sep 2020',
    'rwxr-xr-x',
    'ann:staff',
    '',
  ]);
  await expect(cells('docs')).toHaveText(['docs', '6.0 kB', '', '', '', '']);
  await expect(cells('docs').nth(1)).toHaveAttribute('title', '6,000 bytes, 60.0% of the archive');
  await expect(cells('latest').last()).toHaveText('docs/guide.md');
  const marker = { name: 'warning: Names that Windows refuses' };
  await expect(tree.rows.filter({ has: page.getByRole('img', marker) }).locator('bdi')).toHaveText([
    'app',
    'src',
  ]);
  await expectAccessible(page);

  const files = async (heading: string, order: string, names: string[]) => {
    await tree.heading(heading).getByRole('button').click();
    await expect(tree.heading(heading)).toHaveAttribute('aria-sort', order);
    await expect(tree.names.filter({ hasText: /txt|latest/ })).toHaveText(names);
  };
  await files('Size', 'descending', ['file10.txt', 'file2.txt', 'latest']);
  await files('Size', 'ascending', ['latest', 'file2.txt', 'file10.txt']);
  await files('Modified', 'descending', ['file2.txt', 'file10.txt', 'latest']);

  await toggleColumns();
  await expect(tree.heading('Link Target')).toBeHidden();
  const size = tree.heading('Size');
  const { x, y, width } = await size.boundingBox();
  await page.mouse.move(x, y + 10);
  await page.mouse.down();
  await page.mouse.move(x - 40, y + 10, { steps: 3 });
  await page.mouse.up();
  await expect(size).toHaveCSS('width', `${width + 40}px`);
  await size.getByRole('button').press('ArrowRight');
  await expect(size).toHaveCSS('width', `${width + 24}px`);

  await resizeWindow({ page, ...running }, 800, 560);
  await expect(tree.heading('Permissions')).toBeHidden();
  await expect(tree.row('latest')).toContainText('→ docs/guide.md');
});

test('the keyboard and the mouse move, open and select', async ({ launch, folder }) => {
  const { app, page, tree } = await opened(launch, folder);
  await expect(tree.names).toHaveText(TOP);
  const after = async (keys: string[], names: string[]) => {
    await tree.press(...keys);
    await expect(tree.selected).toHaveText(names);
  };
  await expect(tree.grid).toBeFocused();
  await after(['ArrowDown'], ['app']);
  await after(['ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter', 'ArrowDown'], ['logo.png']);
  await expect(tree.row('logo.png')).toHaveAttribute('aria-level', '4');
  await expect(tree.grid).toHaveAttribute(
    'aria-activedescendant',
    await tree.row('logo.png').getAttribute('id'),
  );
  await after(['ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft'], ['docs']);
  await expect(tree.names).toHaveText(TOP);
  await after(['End'], ['latest']);
  await after(['Shift+ArrowUp', 'Shift+ArrowUp'], TOP.slice(3));
  await after(['Control+ArrowUp', 'Control+ArrowUp', 'Space'], ['docs', ...TOP.slice(3)]);
  await after(['PageUp'], ['app']);
  await after(['f'], ['file2.txt']);
  await after(['f'], ['file10.txt']);
  await after(['Home', 'L'], ['latest']);
  await after(['Control+a'], TOP);
  await after(['Escape'], []);

  await tree.label('src').click();
  await tree.label('file10.txt').click({ modifiers: ['Shift'] });
  await tree.label('file2.txt').click({ modifiers: ['Control'] });
  await expect(tree.selected).toHaveText(['src', 'file10.txt']);
  await tree.label('src').click({ button: 'right' });
  await expect(page.getByRole('menuitem', { name: 'Extract Selection…' })).toBeEnabled();
  await expectAccessible(page);
  await page.getByRole('menuitem', { name: 'Copy Paths' }).click();
  await expect
    .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()))
    .toBe('app/src\napp/file10.txt');

  await tree.label('latest').dblclick();
  await expect(tree.selected).toHaveText(['guide.md']);
  await tree.press('Shift+F10');
  await expect(page.getByRole('menuitem', { name: 'Copy Path', exact: true })).toBeVisible();
  await after(['Escape'], ['guide.md']);
  await tree.label('app').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Expand All' }).click();
  await expect(tree.rows).toHaveCount(10);
});

test('the filter finds names and globs, and says when nothing matches', async ({
  launch,
  folder,
}) => {
  const { page, tree } = await opened(launch, folder);
  await expect(tree.names).toHaveText(TOP);
  await tree.press('Control+f');
  await page.keyboard.type('*.{md,PNG}');
  await expect(tree.names).toHaveText(['app', 'docs', 'img', 'logo.png', 'guide.md']);
  await expect(page.getByRole('search')).toContainText('2 matches');
  await tree.press('Enter');
  await expect(tree.selected).toHaveText(['logo.png']);
  await tree.press('Control+a');
  await expect(tree.selected).toHaveText(['logo.png', 'guide.md']);
  await expectAccessible(page);

  await tree.filter.fill('nothing');
  await expect(page.getByText('No names match “nothing”')).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Show Everything' }).click();
  await expect(tree.names).toHaveText(TOP);

  await tree.filter.fill('aux');
  await tree.label('aux.c').click();
  await page.getByRole('button', { name: 'Clear the filter' }).click();
  await expect(tree.names).toHaveText([...TOP.slice(0, 3), 'aux.c', ...TOP.slice(3)]);
  await expect(tree.selected).toHaveText(['aux.c']);
});

test('duplicates stay visible, and odd names stay text', async ({ launch, folder }) => {
  const bytes = tar(
    file('same', 'the old one'),
    file('same', 'the new one'),
    file(utf8('a\u202egpj.exe')),
    file('line\nbreak'),
    file('<img src=x>'),
    file(''),
    entry({ name: 'pipe', type: '6' }),
  );
  const { page, tree } = await opened(launch, folder, bytes);
  await expect(tree.names).toHaveText([
    'no name',
    '<img src=x>',
    'a\\u202egpj.exe',
    'line\\nbreak',
    'pipe',
    'same',
    'same',
  ]);
  await expect(tree.row('pipe').getByRole('img', { name: 'Named pipe' })).toBeVisible();
  await tree.row('same').first().click();
  await expect(page.getByRole('tabpanel')).toContainText('the new one');
  await tree.row('same').filter({ hasText: 'duplicate' }).click();
  await expect(page.getByRole('tabpanel')).toContainText('the old one');
  await expectAccessible(page);
});

test('names that are not UTF-8 get a guess, and extract as they are shown', async ({
  launch,
  folder,
}) => {
  // “документы” and “годовой отчет о работе” in windows-1251.
  const [top, name] = ['e4eeeaf3ece5edf2fb', 'e3eee4eee2eee920eef2f7e5f220ee20f0e0e1eef2e5'].map(
    (hex) => Buffer.from(hex, 'hex').toString('latin1'),
  );
  const { page, tree } = await opened(launch, folder, tar(file(`${top}/${name}.txt`, 'text')));
  await expect(tree.names.first()).toContainText('\\xe4\\xee');
  await page.getByRole('button', { name: 'Encoding of names' }).click();
  await expectAccessible(page);
  await page.getByRole('menuitemradio', { name: 'KOI8-R' }).click();
  await expect(tree.names.first()).toHaveText('ДНЙСЛЕМРШ');
  await page.getByRole('button', { name: 'Encoding of names: KOI8-R' }).click();
  await page.getByRole('menuitemradio', { name: 'UTF-8' }).click();
  await page.getByRole('button', { name: 'Read as windows-1251' }).click();
  await expect(tree.names).toHaveText(['документы', 'годовой отчет о работе.txt']);

  await tree.label('документы').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Extract Selection…' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Extract', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Show in Folder' })).toBeVisible();
  expect(readdirSync(join(folder, 'документы'))).toEqual(['годовой отчет о работе.txt']);
});

test('a tarball inside a tarball opens in place, eight deep, with a way back', async ({
  launch,
  folder,
  home,
}) => {
  let bytes = tar(file('core.txt'));
  for (let level = 9; level > 0; level--) {
    bytes = tar(file(`in/${level}.tgz`, gzipSync(bytes)), file('in/fake.tar', 'words'));
  }
  const { page, tree } = await opened(launch, folder, bytes);
  const title = page.getByRole('heading', { level: 1 });
  const copies = () =>
    readdirSync(join(home, 'tmp'), { recursive: true }).filter((path) => path.endsWith('archive'));
  await tree.label('fake.tar').dblclick();
  await expect(page.getByRole('alert')).toHaveText('This is text, not a tar archive.');
  for (let level = 1; level <= 8; level++) {
    await tree.label(`${level}.tgz`).dblclick();
    await expect(title).toHaveText(`${level}.tgz`);
  }
  await tree.label('9.tgz').dblclick();
  await expect(page.getByRole('alert')).toContainText('at most 8 deep');
  expect(copies()).toHaveLength(8);
  await expectAccessible(page);

  await tree.press('Backspace');
  await expect(title).toHaveText('7.tgz');
  await expect(tree.selected).toHaveText(['8.tgz']);
  await page.getByRole('navigation').getByRole('button', { name: 'app.tar' }).click();
  await expect(tree.selected).toHaveText(['1.tgz']);
  await expect.poll(copies).toEqual([]);
});
