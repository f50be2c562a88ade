import { lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exfatDisk } from '../support/disks.js';
import { LINUX, needs, ROOT } from '../support/needs.js';
import { entry, file, folder as directory, tar } from '../support/raw-tar.js';
import { answerOpenDialog, expect, expectAccessible, test } from './support/fixtures.js';

test('a backup’s permissions are restored on request', async ({ launch, folder }) => {
  needs(LINUX);
  const archive = join(folder, 'backup.tar');
  const shared = file('srv/shared', 'x', { mode: 0o666, uid: 4321, gid: 4321 });
  writeFileSync(archive, tar(directory('srv'), shared, entry({ name: 'srv/pipe', type: '6' })));
  const { page } = await launch({ args: [archive] });
  await page.getByRole('button', { name: 'Extract…' }).click();
  const choice = page.getByRole('checkbox', { name: 'Restore permissions and attributes' });
  await expect(choice).toHaveAccessibleDescription(
    ROOT.isMet ? /exact permissions, named pipes and owners/ : /Only root can restore owners/,
  );
  await choice.check();
  await expect(page.getByRole('textbox', { name: 'Command' })).toHaveCount(ROOT.isMet ? 0 : 1);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Extract', exact: true }).click();
  await expect(page.getByText('Extracted 3 entries')).toBeVisible();
  expect(lstatSync(join(folder, 'srv/shared'))).toMatchObject({
    mode: 0o100666,
    uid: ROOT.isMet ? 4321 : process.getuid!(),
  });
  expect(lstatSync(join(folder, 'srv/pipe')).isFIFO()).toBe(true);
});

test('names that a disk refuses are announced, changed and listed', async ({ launch, folder }) => {
  const disk = exfatDisk();
  try {
    const archive = join(folder, 'logs.tar');
    writeFileSync(archive, tar(file('logs/10:30.log'), file('logs/a'), file('logs/A')));
    const stick = join(disk.path, 'stick');
    mkdirSync(stick);
    const { app, page } = await launch({ args: [archive] });
    await page.getByRole('button', { name: 'Extract…' }).click();
    await expect(page.getByLabel('Destination')).toHaveText(join(folder, 'logs'));
    await expect(page.getByRole('dialog')).not.toContainText('cannot keep');
    await answerOpenDialog(app, [stick]);
    await page.getByRole('button', { name: 'Choose…' }).click();
    await expect(page.getByText('This disk cannot keep up to 2 names.')).toBeVisible();
    await page.getByRole('button', { name: 'Extract', exact: true }).click();
    await expect(page.getByText('it is called “10_30.log”')).toBeVisible();
    expect(readdirSync(join(stick, 'logs')).sort()).toEqual(['10_30.log', 'A (2)', 'a']);
  } finally {
    disk.remove();
  }
});
