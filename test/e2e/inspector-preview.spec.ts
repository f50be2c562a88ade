import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { entry, file, hardlink, pax, symlink, tar, utf8 } from '../support/raw-tar.js';
import { expect, expectAccessible, test } from './support/fixtures.js';
import { inspect } from './support/inspector.js';

const RUSSIAN = 'Вчера мы пошли в магазин, чтобы купить новую книгу.';

async function showAs(page, name) {
  await page.getByRole('button', { name: /^Show as/ }).click();
  await page.getByRole('menuitemradio', { name, exact: true }).click();
}

async function goTo(pane, label, place) {
  await pane.getByRole('textbox', { name: label }).fill(place);
  await pane.getByRole('textbox', { name: label }).press('Enter');
}

test('text has line numbers and colours, in the encoding it was saved in', async ({
  launch,
  folder,
}) => {
  const archive = tar(
    file('main.c', '/* one\r\n   two */\r\nint main(void) { return 0; }\r\n'),
    file('wide.txt', iconv.encode('Größe\r語', 'UTF-16LE', { addBOM: true })),
    file('legacy.txt', iconv.encode(RUSSIAN, 'windows-1251')),
    file('trick.txt', utf8('if admin \u202e{ \x1b[2J')),
    file('empty.txt'),
  );
  const { page, pane, select, clipboard } = await inspect(launch, folder, archive);
  const rows = pane.locator('.text-row');

  await select('main.c');
  await expect(rows).toHaveText(['1/* one', '2   two */', '3int main(void) { return 0; }']);
  await expect(pane.locator('.syntax-keyword')).toHaveText('return');
  await expect(pane.locator('.syntax-comment')).toHaveCount(2);
  await goTo(pane, 'Go to line', '3');
  await expect(pane.locator('[aria-current]')).toContainText('int main');
  await expectAccessible(page);

  await select('wide.txt');
  await expect(rows).toHaveText(['1Größe', '2語']);
  await pane.getByRole('button', { name: 'Copy the text' }).click();
  await expect.poll(clipboard).toBe('Größe\n語');

  await select('legacy.txt');
  await expect(rows).toHaveText([`1${RUSSIAN}`]);
  await expect(pane).toContainText('windows-1251 (guessed)');
  await showAs(page, 'KOI8-R');
  await expect(rows).toContainText(['бВЕПЮ']);
  await showAs(page, 'Hex');
  await expect(rows.first()).toContainText('c2 f7 e5 f0 e0');

  await select('trick.txt');
  await expect(rows).toHaveText(['1if admin \\u202e{ \\x1b[2J']);
  await expectAccessible(page);

  await select('empty.txt');
  await expect(pane).toContainText('Empty file');
});

test('images are drawn, and neither HTML nor SVG runs or loads anything', async ({
  launch,
  folder,
}) => {
  const script = '<script>top.document.title = "ran"</script>';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" onload="top.document.title = 'ran'">${script}<image href="app://tarsier/from-svg.png"/></svg>`;
  const png = readFileSync('assets/icon.png');
  const archive = tar(
    file('icon.dat', png),
    file('broken.png', png.subarray(0, 20)),
    file('drawing.svg', svg),
    file('page.html', `${script}<img src="app://tarsier/from-html.png">`),
  );
  const { page, pane, select } = await inspect(launch, folder, archive);
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));

  await select('icon.dat');
  await expect(pane.getByRole('img', { name: 'icon.dat' })).toBeInViewport({ ratio: 1 });
  await expect(pane).toContainText(`${png.readUInt32BE(16).toLocaleString('en')} ×`);
  await expectAccessible(page);

  await select('broken.png');
  await expect(pane).toContainText('This image cannot be shown');

  await select('drawing.svg');
  await expect(pane).toContainText('30 × 20');
  await showAs(page, 'UTF-8');
  await expect(pane).toContainText(script);

  await select('page.html');
  await expect(pane).toContainText('<img src=');
  await expect(pane.locator('script, img')).toHaveCount(0);
  expect(await page.title()).not.toBe('ran');
  expect(requests.filter((url) => url.includes('from-'))).toEqual([]);
});

test('long files page in, and only the rows in view are drawn', async ({ launch, folder }) => {
  const log = Array.from({ length: 600_000 }, (_, index) => `event ${index + 1}\n`).join('');
  const size = 10 * 2 ** 30;
  const sparse = pax({ 'GNU.sparse.size': size, 'GNU.sparse.map': `${size - 4},4` });
  const archive = gzipSync(tar(file('long.log', log), sparse, entry({ name: 'disk.img' }, 'last')));
  const { page, pane, select } = await inspect(launch, folder, archive);
  const text = (words) => pane.getByText(words, { exact: true });

  await select('long.log');
  await expect(text('event 1')).toBeInViewport();
  await goTo(pane, 'Go to line', '345,678');
  await expect(pane.locator('[aria-current]')).toHaveText('345678event 345678');
  await expect(text('600,000 lines')).toBeVisible();
  await expect(text('event 345678')).toBeInViewport();

  const list = pane.getByRole('group', { name: 'Text of the file' });
  await list.hover();
  await page.mouse.wheel(0, 1800);
  await expect(text('event 345778')).toBeInViewport();
  await list.press('End');
  await expect(text('event 600000')).toBeInViewport({ ratio: 0.9 });
  expect(await pane.locator('.text-row').count()).toBeLessThan(150);
  await list.press('Home');
  await expect(text('event 1')).toBeInViewport();

  await select('disk.img');
  await goTo(pane, 'Go to offset', '0x123456780');
  await expect(pane.locator('[aria-current] .gutter')).toHaveText('123456780');
  await expect(pane.locator('[aria-current]')).toBeInViewport();
  await pane.getByRole('group', { name: 'Bytes of the file' }).press('End');
  await expect(pane.getByText('6c 61 73 74')).toBeInViewport();
  await expectAccessible(page);
});

test('links lead to their target, and a tarball opens in place', async ({ launch, folder }) => {
  const archive = tar(
    file('lib/real.txt', 'the content'),
    symlink('soft', 'lib/real.txt'),
    hardlink('hard', 'lib/real.txt'),
    symlink('escape', '../elsewhere'),
    file('inner.tgz', gzipSync(tar(file('deep.txt', 'from within')))),
  );
  const { page, pane, select } = await inspect(launch, folder, archive);

  await select('escape');
  await expect(pane).toContainText('This link leads outside the archive');
  await select('hard');
  await expect(pane).toContainText('Hard link to lib/real.txt');
  await select('soft');
  await expect(pane).toContainText('Symbolic link to lib/real.txt');
  await expect(pane).toContainText('the content');
  await expectAccessible(page);
  await pane.getByRole('button', { name: 'Go to Target' }).click();
  await expect(page.getByRole('row', { selected: true })).toContainText('real.txt');

  await select('inner.tgz');
  await pane.getByRole('button', { name: 'Browse Inside' }).click();
  await select('deep.txt');
  await expect(pane).toContainText('from within');
});

test('a file that is cut off shows what there is of it, and says so', async ({
  launch,
  folder,
}) => {
  const archive = tar(file('whole.txt', 'fine'), file('cut.txt', 'partial\n'.repeat(999))).subarray(
    0,
    2048,
  );
  const { page, pane, select } = await inspect(launch, folder, archive);
  await select('cut.txt');
  await expect(pane.getByRole('alert')).toContainText('cut.txt');
  await expect(pane.locator('.text-row').first()).toHaveText('1partial');
  await expectAccessible(page);
  await select('whole.txt');
  await expect(pane.locator('.text-row')).toHaveText(['1fine']);
});
