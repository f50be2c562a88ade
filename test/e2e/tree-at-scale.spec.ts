import { appendFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { END, file, header, octal, tar } from '../support/raw-tar.js';
import { clickMenuItem } from './support/desktop.js';
import { expect, test } from './support/fixtures.js';
import { stallingArchive } from './support/stalling.js';
import { treeIn, writeArchive } from './support/tree.js';

const numbered = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, at) => file(`${prefix}${at}`));

test('the tree works during the scan, and what is in view stays there', async ({
  launch,
  folder,
  home,
}) => {
  const bytes = tar(
    ...numbered('r/m', 300),
    file('r/large', Buffer.alloc(24 << 20)),
    ...numbered('r/a', 5000),
    file('r/m150b'),
  );
  const { archive, env, hold, release } = stallingArchive(home, folder, bytes);
  hold();
  const { page } = await launch({ args: [archive], env });
  const tree = treeIn(page);
  await tree.filter.fill('m150');
  await expect(tree.names).toHaveText(['r', 'm150']);
  await tree.press('Enter');
  await expect(tree.selected).toHaveText(['m150']);
  await page.getByRole('button', { name: 'Clear the filter' }).click();
  await expect(tree.label('m151')).toBeInViewport();
  await expect(page.getByRole('progressbar', { name: 'Reading the archive' })).toBeVisible();
  const before = await tree.row('m150').boundingBox();

  release();
  await expect(tree.grid).toHaveAttribute('aria-rowcount', '5304');
  await expect(tree.label('m150b')).toBeInViewport();
  expect(await tree.row('m150').boundingBox()).toEqual(before);
  await expect(tree.selected).toHaveText(['m150']);
});

/** Empty files in one folder, made by changing the digits of one header. */
function writeMillion(path: string): string {
  const template = header({ name: 'r/f000000' });
  const sum = parseInt(template.toString('latin1', 148, 154), 8) - 6 * 0x30;
  const chunk = Buffer.alloc(10_000 * 512, template);
  for (let first = 0; first < 1e6; first += 10_000) {
    for (let at = 0; at < 10_000; at++) {
      const digits = Buffer.from(String(first + at).padStart(6, '0'));
      digits.copy(chunk, at * 512 + 3);
      chunk.write(
        octal(
          digits.reduce((total, digit) => total + digit, sum),
          7,
        ),
        at * 512 + 148,
      );
    }
    appendFileSync(path, gzipSync(chunk, { level: 1 }));
  }
  appendFileSync(path, gzipSync(END));
  return path;
}

test('the last of a million rows can be reached, with only the visible ones drawn', async ({
  launch,
  folder,
}) => {
  const { page } = await launch({ args: [writeMillion(join(folder, 'million.tar.gz'))] });
  const tree = treeIn(page);
  await expect(tree.grid).toHaveAttribute('aria-rowcount', '1000002', { timeout: 150_000 });
  await tree.grid.evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await expect(tree.label('f999999')).toBeInViewport({ ratio: 1 });
  expect(await tree.rows.count()).toBeLessThan(80);

  await tree.grid.press('Home');
  await expect(tree.label('r')).toBeInViewport();
  await tree.press('End');
  await expect(tree.label('f999999')).toBeInViewport({ ratio: 1 });

  // In the middle, where the scrollbar is scaled, the wheel still moves row by row.
  await tree.filter.fill('f50000');
  await expect(page.getByRole('search')).toContainText('10 matches');
  await tree.label('f500000').click();
  await page.getByRole('button', { name: 'Clear the filter' }).click();
  await expect(tree.label('f499999')).toBeInViewport();
  const top = async () => (await tree.row('f500000').boundingBox()).y;
  const before = await top();
  await tree.label('f500000').hover();
  await page.mouse.wheel(0, 120);
  await expect.poll(top).toBe(before - 120);

  await tree.heading('Name').getByRole('button').click();
  await tree.grid.press('End');
  await expect(tree.selected).toHaveText(['f000000']);
});

test('a large archive reopens from the cache, which the menu clears', async ({
  launch,
  folder,
  home,
}) => {
  const bytes = tar(file('r/large', Buffer.alloc(33e6)), file('r/aux.c', 'the content'));
  const { app, page } = await launch({ args: [writeArchive(folder, 'large.tar', bytes)] });
  const cache = join(home, 'cache/tarsier/index');
  const indexes = () =>
    existsSync(cache) ? readdirSync(cache).filter((name) => name.endsWith('.index')) : [];
  await expect.poll(indexes).toHaveLength(1);

  // A scan reports its progress on the way; an index that is loaded is there at once.
  const phases = await page.evaluateHandle(() => {
    const seen = [];
    window.tarsier.archiveStatusChanged(({ phase, entries }) => seen.push(`${phase} ${entries}`));
    return seen;
  });
  await clickMenuItem(app, 'File', 'Reload');
  await expect.poll(() => phases.jsonValue()).toEqual(['scanning 0', 'done 2']);
  await expect(page.getByRole('button', { name: '1 portability warning' })).toBeVisible();
  await treeIn(page).label('aux.c').click();
  await expect(page.getByRole('tabpanel')).toContainText('the content');

  await clickMenuItem(app, 'File', 'Clear Index Cache');
  await expect(page.getByText(/Cleared the index cache: .+ freed/)).toBeVisible();
  expect(indexes()).toEqual([]);
});
