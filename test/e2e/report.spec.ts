import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Header } from 'tar';
import { answerSaveDialog, expect, expectAccessible, test } from './support/fixtures.js';
import { makeTarball } from './support/tarballs.js';

const TROUBLED = {
  'pkg/README': '',
  'pkg/Readme': '',
  'pkg/deep/down/aux.c': '',
  'pkg/<b>bold\x1b[31m': '',
  'pkg/out': { link: '../../outside' },
};

test('findings are grouped and explained, and a click shows the entry in the tree', async ({
  launch,
  folder,
}) => {
  const { page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), TROUBLED)] });
  await expect(page.getByRole('group', { name: 'Verdicts' }).getByRole('button')).toHaveText([
    'Unsafe: 1 problem',
    'One top-level folder',
    '3 portability warnings',
  ]);
  await page.getByRole('button', { name: /^Unsafe/ }).click();
  const report = page.getByRole('region', { name: 'Report' });
  await expect(report.getByRole('option')).toHaveText(['pkg/out']);
  await expect(report.getByRole('button', { name: 'Make Portable Copy…' })).toBeVisible();

  await report.getByRole('button', { name: /Windows.* 2$/ }).click();
  await expect(report.getByRole('option')).toHaveText([
    'pkg/<b>bold\\x1b[31m',
    'pkg/deep/down/aux.c',
  ]);
  await report.getByRole('option', { name: 'aux.c' }).click();
  await expect(page.getByRole('row', { selected: true })).toContainText('aux.c');
  await expectAccessible(page);

  await report.getByRole('listbox').press('ArrowUp');
  await expect(page.getByRole('row', { selected: true })).toContainText('bold');
  await report.getByRole('listbox').press('Escape');
  await expect(report).toBeHidden();
});

test('the archive can be held to an expected top-level folder', async ({ launch, folder }) => {
  const { page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), { 'pkg/a': '' })] });
  await page.getByRole('button', { name: 'One top-level folder' }).click();
  await expectAccessible(page);
  const expected = page.getByLabel('Expected top-level folder');
  await expected.fill('pkg-1.0');
  await expect(page.getByRole('button', { name: 'Not all inside “pkg-1.0”' })).toBeVisible();
  await expect(page.getByRole('region', { name: 'Report' }).getByRole('option')).toHaveText([
    /^pkg\/?$/,
  ]);
  await expected.fill('pkg');
  await expect(page.getByRole('button', { name: 'All inside “pkg”', exact: true })).toBeVisible();
});

async function exportReport({ app, page }, item: string, path: string) {
  await answerSaveDialog(app, path);
  await page.getByRole('button', { name: 'Export' }).click();
  await page.getByRole('menuitem', { name: item }).click();
  await expect(page.getByText(`Saved the report as “${path.split('/').at(-1)}”`)).toBeVisible();
  return readFileSync(path, 'utf8');
}

test('the report exports as text and as JSON, with names kept harmless', async ({
  launch,
  folder,
}) => {
  const running = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), TROUBLED)] });
  await running.page.getByRole('button', { name: /^Unsafe/ }).click();

  const text = await exportReport(running, 'As Text…', join(folder, 'report.txt'));
  expect(text).toContain('SAFETY: Unsafe: 1 problem');
  expect(text).toContain('pkg/<b>bold\\x1b[31m: ');
  expect(text).toContain('What to do: ');
  expect(text).not.toContain('\x1b');

  const json = JSON.parse(await exportReport(running, 'As JSON…', join(folder, 'report.json')));
  expect(json).toMatchObject({ version: 1, archive: 'pkg.tar', complete: true });
  expect(json.findings.map(({ code, path }) => [code, path]).sort()).toEqual([
    ['link-escapes', 'pkg/out'],
    ['name-collision', 'pkg/Readme'],
    ['windows-name', 'pkg/<b>bold\x1b[31m'],
    ['windows-name', 'pkg/deep/down/aux.c'],
  ]);
});

test('of 100,000 findings only the visible ones are drawn, and all are exported', async ({
  launch,
  folder,
}) => {
  const count = 100_000;
  const bytes = Buffer.alloc((count + 2) * 512);
  for (let index = 0; index < count; index++) {
    const header = new Header({ path: `pkg/what?${index}`, type: 'File', mode: 0o644, size: 0 });
    header.encode(bytes, index * 512);
  }
  writeFileSync(join(folder, 'many.tar'), bytes);
  const running = await launch({ args: ['many.tar'] });
  const { page } = running;
  await page.getByRole('button', { name: '100,000 portability warnings' }).click();

  const list = page.getByRole('region', { name: 'Report' }).getByRole('listbox');
  await list.press('End');
  await expect(list.getByRole('option', { selected: true })).toHaveText('pkg/what?99999');
  expect(await list.getByRole('option').count()).toBeLessThan(60);
  const json = JSON.parse(await exportReport(running, 'As JSON…', join(folder, 'report.json')));
  expect(new Set(json.findings.map(({ path }) => path)).size).toBe(count);
});
