import { readFileSync, readlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ociImage } from '../support/layered.js';
import { needs, UNIX } from '../support/needs.js';
import { file, folder as directory, symlink, tar } from '../support/raw-tar.js';
import { clickMenuItem, windowTitles } from './support/desktop.js';
import { answerOpenDialog, dropFiles, expect, expectAccessible, test } from './support/fixtures.js';
import { treeIn, writeArchive } from './support/tree.js';

test('several dropped archives open together or apart', async ({ launch, folder }) => {
  const part = (number: number, ...entries: Buffer[]) =>
    writeArchive(folder, `t-${number}.tgz`, gzipSync(tar(directory('T'), ...entries)));
  const parts = [
    part(10, file('T/both', 'ten'), file('T/ten')),
    part(2, file('T/both', 'two'), file('T/two')),
  ];
  const { app, page } = await launch();
  const tree = treeIn(page);
  const inspector = page.getByRole('region', { name: 'Inspector' });

  await dropFiles(page, parts);
  const order = page.getByRole('list', { name: 'Order of the archives' }).getByRole('listitem');
  await expect(order).toHaveText(['1t-2.tgz', '2t-10.tgz']);
  await page.getByRole('button', { name: 'Move “t-2.tgz” later' }).click();
  await expect(order).toHaveText(['1t-10.tgz', '2t-2.tgz']);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Open Together' }).click();
  await expect(tree.names).toHaveText(['T', 'both', 'ten', 'two']);
  await tree.label('both').click();
  await inspector.getByRole('tab', { name: 'Details' }).click();
  await expect(inspector).toContainText(/Archive\s*t-2\.tgz\s*Number 2 of 2/);

  await test.step('a change to any of them is noticed, and a reload keeps them together', async () => {
    utimesSync(parts[0], 1, 1);
    writeFileSync(parts[1], tar(file('T/new')));
    await expect(page.getByText(/changed on disk/)).toBeVisible();
    await page.getByRole('button', { name: 'Reload' }).click();
    await expect(tree.names).toHaveText(['T', 'both', 'new', 'ten']);
  });

  await test.step('the parts of one split archive are not asked about', async () => {
    const whole = tar(file('split', 'x'.repeat(2000)));
    const halves = [whole.subarray(0, 1000), whole.subarray(1000)];
    const paths = halves.map((half, at) => writeArchive(folder, `s.tar.00${at + 1}`, half));
    await answerOpenDialog(app, paths);
    await clickMenuItem(app, 'File', 'Open…');
    await expect.poll(() => windowTitles(app)).toHaveLength(2);
  });

  await dropFiles(page, parts, page.getByRole('heading', { level: 1 }));
  await page.getByRole('button', { name: 'Open Apart' }).click();
  await expect
    .poll(async () => (await windowTitles(app)).filter((title) => title.startsWith('t-')))
    .toEqual(['t-10.tgz and 1 more — Tarsier', 't-10.tgz — Tarsier', 't-2.tgz — Tarsier']);
});

test('a container image offers its file system, tags and layers', async ({ launch, folder }) => {
  needs(UNIX);
  const base = gzipSync(
    tar(
      directory('etc'),
      file('etc/key', 'hunter2'),
      file('etc/motd', 'old'),
      symlink('etc/mtab', '/proc/mounts'),
    ),
  );
  const top = tar(directory('etc'), file('etc/.wh.key'), file('etc/motd', 'new'));
  const commands = ['COPY . /etc', 'RUN rm /etc/key && echo new > /etc/motd'];
  const image = ociImage(
    { tag: 'app:2', layers: [base, top], commands },
    { tag: 'app:1', layers: [base], commands: commands.slice(0, 1) },
  );
  const { page } = await launch({ args: [writeArchive(folder, 'app.tar', image)] });
  const tree = treeIn(page);
  const inspector = page.getByRole('region', { name: 'Inspector' });
  const bar = page.getByRole('group', { name: 'Container image' });
  const choose = async (menu: RegExp, item: RegExp) => {
    await bar.getByRole('button', { name: menu }).click();
    await page.getByRole('menuitemradio', { name: item }).click();
  };

  await expect(tree.names).toHaveText(['blobs', 'index.json', 'oci-layout']);
  await bar.getByRole('button', { name: 'File System' }).click();
  await expect(tree.names).toHaveText(['etc', 'motd', 'mtab']);
  await tree.label('motd').click();
  await inspector.getByRole('tab', { name: 'Details' }).click();
  await expect(inspector).toContainText(/Layer\s*2 of 2.*Made by\s*RUN rm \/etc\/key/);
  await expectAccessible(page);

  await test.step('extraction keeps absolute links', async () => {
    await page.getByRole('button', { name: 'Extract…' }).click();
    await page.getByRole('radio', { name: 'Everything' }).check();
    await expect(page.getByRole('radio', { name: /^Keep what can stay/ })).toBeChecked();
    await page.getByRole('button', { name: 'Extract', exact: true }).click();
    await expect(page.getByText('Extracted 3 entries')).toBeVisible();
    expect(readlinkSync(join(folder, 'etc/mtab'))).toBe('/proc/mounts');
    expect(readFileSync(join(folder, 'etc/motd'), 'utf8')).toBe('new');
  });

  await test.step('one layer alone has what was deleted later', async () => {
    await choose(/^Showing/, /COPY/);
    await expect(tree.row('key')).toContainText('deleted later');
    await expect(tree.row('motd')).toContainText('replaced later');
    await expect(tree.row('etc')).toContainText('some deleted later');
    await expect(bar).toContainText('1 entry deleted later · COPY . /etc');
    await tree.label('key').click();
    await inspector.getByRole('tab', { name: 'Details' }).click();
    await expect(inspector).toContainText(/Deleted by\s*Layer 2\s*RUN rm/);
    await inspector.getByRole('tab', { name: 'Preview' }).click();
    await expect(inspector).toContainText('hunter2');
  });

  await choose(/^Image/, /app:1/);
  await expect(bar.getByRole('button', { name: 'Showing: One layer' })).toBeVisible();
  await expect(tree.names).toHaveText(['etc', 'key', 'motd', 'mtab']);
  await bar.getByRole('button', { name: 'Saved Files' }).click();
  await expect(tree.names).toHaveText(['blobs', 'index.json', 'oci-layout']);
});
