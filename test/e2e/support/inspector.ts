import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LaunchOptions, RunningApp } from './running-app.js';

/** Opens an archive made of `bytes`, and gives the ways to work its inspector. */
export async function inspect(
  launch: (options: LaunchOptions) => Promise<RunningApp>,
  folder: string,
  bytes: Buffer,
) {
  const archive = join(folder, 'sample.tar');
  writeFileSync(archive, bytes);
  const { app, page } = await launch({ args: [archive] });
  const pane = page.getByRole('region', { name: 'Inspector' });
  return {
    app,
    page,
    pane,
    select: (name: string) =>
      page.getByRole('treegrid').getByText(name, { exact: true }).first().click(),
    showTab: (name: string) => pane.getByRole('tab', { name }).click(),
    clipboard: () => app.evaluate(({ clipboard }) => clipboard.readText()),
  };
}
