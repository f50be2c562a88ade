import { file, symlink, tar } from '../support/raw-tar.js';
import { clickMenuItem } from './support/desktop.js';
import { expect, expectAccessible, resizeWindow, test } from './support/fixtures.js';
import { inspect } from './support/inspector.js';
import { treeIn, writeArchive } from './support/tree.js';

const ARCHIVE = tar(
  file('p/docs/deep/a.txt', 'x'.repeat(1000), { uname: 'ada' }),
  file('p/docs/b.txt', 'y'.repeat(500)),
  symlink('p/link', 'docs/b.txt'),
);

test('the bar beneath the tree says where the selection is, and how large', async ({
  launch,
  folder,
}) => {
  const { page } = await launch({ args: [writeArchive(folder, 'p.tar', ARCHIVE)] });
  const tree = treeIn(page);
  const path = page.getByRole('navigation', { name: 'Path of the selected entry' });
  const totals = page.getByRole('group', { name: 'Selection' });
  await tree.label('docs').click();
  await tree.press('*');
  await tree.label('a.txt').click();
  await expect(path.locator('bdi')).toHaveText(['p', 'docs', 'deep', 'a.txt']);
  await expect(totals).toHaveText('1 selected · 1.0 kB');
  await expectAccessible(page);

  await path.getByRole('button', { name: 'docs' }).click();
  await expect(tree.selected).toHaveText(['docs']);
  await expect(totals).toHaveText('1 selected · 2 entries · 1.5 kB');
  await tree.label('b.txt').click({ modifiers: ['ControlOrMeta'] });
  await expect(totals).toHaveText('2 selected · 1.5 kB');
});

test('columns and the inspector are turned on and off, and stay so', async ({ launch, folder }) => {
  const args = [writeArchive(folder, 'p.tar', ARCHIVE)];
  const { app, page } = await launch({ args });
  const tree = treeIn(page);
  const inspector = page.getByRole('region', { name: 'Inspector' });
  await expect(tree.heading('Owner')).toBeHidden();
  await tree.heading('Name').click({ button: 'right' });
  await expectAccessible(page);
  await page.getByRole('menuitemcheckbox', { name: 'Owner' }).click();
  await clickMenuItem(app, 'View', 'Columns', 'Link Target');
  await resizeWindow({ app, page }, 720, 480);
  await expect(tree.grid.getByRole('columnheader')).toHaveText(['Name', 'Owner', 'Link Target']);

  await tree.label('link').click();
  await tree.press('F9');
  await expect(inspector).toBeHidden();
  await tree.press('F6');
  await expect(inspector.locator(':focus')).toBeVisible();
  await tree.press('F6');
  await expect(tree.grid).toBeFocused();
  await page.getByRole('button', { name: 'Show the inspector' }).click();
  const isTicked = () =>
    app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('inspector').checked);
  await expect.poll(isTicked).toBe(false);
  await app.close();

  const again = await launch({ args });
  await expect(treeIn(again.page).heading('Link Target')).toBeVisible();
  await expect(again.page.getByRole('region', { name: 'Inspector' })).toBeHidden();
});

test('a tarbomb marks its top-level rows alike', async ({ launch, folder }) => {
  const bomb = tar(file('a'), file('b'), file('dir/inner'));
  const { page } = await launch({ args: [writeArchive(folder, 'bomb.tar', bomb)] });
  const tree = treeIn(page);
  const marked = tree.rows.filter({
    has: page.getByRole('img', { name: /outside one top-level/ }),
  });
  await tree.label('dir').dblclick();
  await expect(tree.names).toHaveText(['dir', 'inner', 'a', 'b']);
  await expect(marked.locator('bdi')).toHaveText(['dir', 'a', 'b']);

  await page.getByRole('button', { name: /Tarbomb/ }).click();
  await page.getByRole('textbox', { name: 'Expected top-level folder' }).fill('dir');
  await expect(marked.locator('bdi')).toHaveText(['a', 'b']);
});

test('text wraps, keeps its place, and has a context menu', async ({ launch, folder }) => {
  const lines = Array.from({ length: 5000 }, (_, at) => `line${at + 1} ${'word '.repeat(at % 60)}`);
  const { page, pane, select, clipboard } = await inspect(
    launch,
    folder,
    tar(file('long.txt', lines.join('\n'))),
  );
  const text = pane.getByRole('group', { name: 'Text of the file' });
  const line = (number: number) => text.getByText(new RegExp(`^line${number} `));
  const topRow = () =>
    text.evaluate((list) => {
      const { left, top } = list.getBoundingClientRect();
      return Number(
        document.elementFromPoint(left + 4, top + 2).closest('[data-row]')?.dataset.row,
      );
    });
  await select('long.txt');
  await expect(pane).toContainText('5,000 lines');
  await pane.getByRole('textbox', { name: 'Go to line' }).fill('3000');
  await page.keyboard.press('Enter');
  await expect(line(3000)).toBeInViewport();
  const before = await topRow();

  await pane.getByRole('button', { name: 'Wrap lines' }).click();
  await expect.poll(() => text.evaluate((list) => list.scrollWidth - list.clientWidth)).toBe(0);
  await expect.poll(topRow).toBe(before);
  await expectAccessible(page);

  await test.step('scrolling passes over no row, either way', async () => {
    for (const step of [200, -200]) {
      for (let turn = 0, last = await topRow(); turn < 25; turn++) {
        await text.evaluate(async (list, step) => {
          list.scrollBy(0, step);
          for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
        }, step);
        const now = await topRow();
        expect((now - last) * Math.sign(step)).toBeGreaterThan(0);
        expect(Math.abs(now - last)).toBeLessThanOrEqual(12);
        last = now;
      }
    }
  });

  await text.press('End');
  await expect(line(5000)).toBeInViewport({ ratio: 0.9 });
  await text.press('Home');
  await line(1).dblclick({ position: { x: 8, y: 8 } });
  await line(1).click({ button: 'right', position: { x: 8, y: 8 } });
  await page.getByRole('menuitem', { name: 'Copy', exact: true }).click();
  await expect.poll(clipboard).toBe('line1');
});

test('a field has the system’s context menu', async ({ launch, folder }) => {
  const { app, page } = await launch({ args: [writeArchive(folder, 'p.tar', ARCHIVE)] });
  const shown = await app.evaluateHandle(({ Menu }) => {
    const shown = [];
    Menu.prototype.popup = function () {
      shown.push(this.items.flatMap(({ role }) => role ?? []));
    };
    return shown;
  });
  await treeIn(page).filter.click({ button: 'right' });
  await expect
    .poll(() => shown.jsonValue())
    .toEqual([['undo', 'redo', 'cut', 'copy', 'paste', 'selectall']]);
});

test('Help shows the manual and the shortcuts', async ({ launch }) => {
  const { app, page } = await launch();
  await expect(page.getByText('Drop a tarball')).toBeVisible();
  await page.keyboard.press('F1');
  const manual = page.getByRole('dialog', { name: 'Tarsier Manual' });
  await manual.getByRole('link', { name: 'Browsing' }).first().click();
  await manual.getByRole('link', { name: 'Encodings' }).first().click();
  await expect(manual.getByRole('heading', { name: 'Encodings' })).toBeInViewport();
  await expectAccessible(page);
  for (const button of await manual.getByRole('navigation').getByRole('button').all()) {
    await button.click();
    await expect(manual.getByRole('heading', { level: 3 })).toHaveText(await button.innerText());
  }
  await page.keyboard.press('Escape');

  await clickMenuItem(app, 'Help', 'Keyboard Shortcuts');
  await expect(page.getByRole('dialog', { name: 'Keyboard Shortcuts' })).toContainText('RenameF2');
  await expectAccessible(page);
});
