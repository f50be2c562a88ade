import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';

export function writeArchive(folder: string, name: string, bytes: Buffer): string {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

export function treeIn(page: Page) {
  const grid = page.getByRole('treegrid');
  const rows = grid.locator('[role=row][aria-level]');
  const label = (name: string) => grid.locator('bdi').getByText(name, { exact: true });
  return {
    grid,
    rows,
    label,
    names: rows.locator('bdi'),
    selected: grid.getByRole('row', { selected: true }).locator('bdi'),
    row: (name: string) =>
      rows.filter({ has: page.locator('bdi').getByText(name, { exact: true }) }),
    heading: (name: string) => grid.getByRole('columnheader', { name }),
    filter: page.getByRole('searchbox', { name: 'Filter by name' }),
    async press(...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}
