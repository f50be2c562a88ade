import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { needs } from '../support/needs.js';
import { answerOpenDialog, expect, expectAccessible, test } from './support/fixtures.js';
import type { RunningApp } from './support/running-app.js';
import { makeTarball } from './support/tarballs.js';

const FILES = {
  'pkg/a.bin': randomBytes(80_000),
  'pkg/b.bin': randomBytes(70_000),
  'pkg/z.txt': 'the last words',
};

async function openAnother({ app, page }: RunningApp, path: string) {
  await answerOpenDialog(app, [path]);
  const opened = app.waitForEvent('window');
  await page.getByRole('button', { name: 'Open…' }).click();
  return opened;
}

test('names a missing part, and then opens the parts as one', async ({ launch, folder }) => {
  needs('split');
  const whole = makeTarball(join(folder, 'pkg.tar.gz'), FILES);
  execFileSync('split', ['-b', '60000', whole, `${whole}.`]);
  renameSync(`${whole}.ab`, join(folder, 'elsewhere'));
  const { app, page } = await launch({ args: [`${whole}.aa`] });
  await expect(page.getByRole('alert')).toContainText('The part “pkg.tar.gz.ab” is missing');

  renameSync(join(folder, 'elsewhere'), `${whole}.ab`);
  await page.getByRole('button', { name: 'Reload' }).click();
  await expect(page.getByText('3 parts')).toBeVisible();
  await page.getByRole('treegrid').getByText('z.txt').click();
  await expect(page.getByText('the last words')).toBeVisible();

  const log = join(folder, 'app.log.gz');
  writeFileSync(log, gzipSync('a line of the log\n'));
  const second = await openAnother({ app, page }, log);
  await second.getByRole('treegrid').getByText('app.log').click();
  await expect(second.getByText('a line of the log')).toBeVisible();

  await test.step('another part of an open archive gets no window of its own', async () => {
    await answerOpenDialog(app, [`${whole}.ac`]);
    await second.getByRole('button', { name: 'Open…' }).click();
    const third = await openAnother({ app, page }, makeTarball(join(folder, 'x.tar'), FILES));
    await expect(third.getByRole('heading', { level: 1 })).toHaveText('x.tar');
    expect(app.windows()).toHaveLength(3);
  });
});

test('a stopped download is not called safe', async ({ launch, folder }) => {
  const zeroed = makeTarball(join(folder, 'zeroed.tar'), FILES);
  writeFileSync(zeroed, readFileSync(zeroed).fill(0, 50_000));
  const { app, page } = await launch({ args: [zeroed] });
  await expect(page.getByText('as in a download that stopped')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toHaveCount(0);
  await expectAccessible(page);

  const cut = makeTarball(join(folder, 'cut.tar.gz'), FILES);
  writeFileSync(cut, readFileSync(cut).subarray(0, 50_000));
  const second = await openAnother({ app, page }, cut);
  await second.getByRole('button', { name: 'Salvage' }).click();
  await expect(second.getByText('how much that was cannot be known')).toBeVisible();
});
