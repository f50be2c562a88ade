import { createHash } from 'node:crypto';
import { entry, file, pax, tar } from '../support/raw-tar.js';
import { expect, expectAccessible, resizeWindow, test } from './support/fixtures.js';
import { inspect } from './support/inspector.js';

const HUGE = 2 ** 44;

const ARCHIVE = tar(
  file('plain.txt', 'hello\n', { mode: 0o640, uname: 'ada', uid: 1000 }),
  pax({ path: 'from-the-record.txt', 'SCHILY.xattr.user.tag': '<b>red</b>' }),
  file('stand-in', 'abc'),
  pax({ 'GNU.sparse.size': HUGE, 'GNU.sparse.map': '4096,4' }),
  entry({ name: 'disk.img' }, 'data'),
  file('implied/inner.txt'),
);

test('Details gives the summary, the fields, the records and a SHA-256', async ({
  launch,
  folder,
}) => {
  const { page, pane, select, showTab, clipboard } = await inspect(launch, folder, ARCHIVE);
  const detail = (label) =>
    pane
      .locator('.detail', { has: page.getByText(label, { exact: true }) })
      .getByRole('definition');

  await showTab('Details');
  await expect(detail('Entries')).toHaveText('4');
  await expect(detail('Format')).toContainText('pax');
  await expectAccessible(page);

  await select('plain.txt');
  await expect(detail('Permissions')).toHaveText('0640 rw-r-----');
  await expect(detail('Owner')).toHaveText('ada ID 1000');
  await expect(detail('Content at')).toHaveText('512 0x200');
  await pane.getByRole('button', { name: 'Compute SHA-256' }).click();
  const sha256 = createHash('sha256').update('hello\n').digest('hex');
  await expect(detail('SHA-256')).toHaveText(sha256);
  await pane.getByRole('button', { name: 'Copy “SHA-256”' }).click();
  await expect.poll(clipboard).toBe(sha256);

  await select('from-the-record.txt');
  await expect(detail('user.tag')).toHaveText('<b>red</b>');
  await expect(detail('SHA-256')).toHaveText('Compute');

  await select('disk.img');
  await expect(detail('Extent 1')).toHaveText('4 bytes at 4,096');
  await expectAccessible(page);
  await pane.getByRole('button', { name: 'Compute SHA-256' }).click();
  await expect(pane.getByRole('progressbar', { name: 'Computing' })).toHaveAttribute('value');
  await pane.getByRole('button', { name: 'Cancel' }).click();
  await expect(detail('SHA-256')).toHaveText('Compute');

  await select('implied');
  await expect(detail('Holds')).toContainText('1 entry');
  await showTab('Header');
  await expect(pane).toContainText('This folder has no header');
});

test('Header ties bytes, fields and meaning together', async ({ launch, folder }) => {
  const { app, page, pane, select, showTab } = await inspect(launch, folder, ARCHIVE);
  const bytes = pane.getByRole('group', { name: 'Bytes' });
  const fields = pane.getByRole('listbox', { name: 'Fields' });
  const field = (name) => fields.getByRole('option', { name: new RegExp(`^${name} `) });
  const explanation = pane.getByRole('status', { name: 'Explanation' });
  const litHex = async () =>
    (await bytes.locator('.dump-hex [data-active=true]').allTextContents()).join('');
  const hexOf = (text) => Buffer.from(text).toString('hex');

  await select('plain.txt');
  await showTab('Header');
  await expect(explanation).toContainText('512-byte blocks');

  await test.step('every byte of the block is there', async () => {
    await pane.getByRole('button', { name: 'Fold rows of zeros' }).click();
    const shown = (await bytes.locator('.dump-hex').allTextContents()).join('');
    expect(shown).toBe(ARCHIVE.toString('hex', 0, 512));
    await pane.getByRole('button', { name: 'Fold rows of zeros' }).click();
  });

  await test.step('by pointer, from either side', async () => {
    await field('mode').hover();
    await expect.poll(litHex).toBe(hexOf('0000640\0'));
    await expect(explanation).toContainText('Unix permissions');
    await bytes.locator('.dump-text').getByText('ustar').hover();
    await expect(field('magic')).toHaveAttribute('data-active', 'true');
    await expect(explanation).toContainText('6 bytes at 257');
    await expectAccessible(page);
  });

  await test.step('by keyboard', async () => {
    await fields.press('Home');
    for (let step = 0; step < 6; step++) await page.keyboard.press('ArrowDown');
    const sum = parseInt(ARCHIVE.toString('latin1', 148, 154), 8).toLocaleString('en');
    await expect(fields.getByRole('option', { selected: true })).toHaveText(
      `checksum ${sum} stored, ${sum} computed`,
    );
    await expect.poll(litHex).toBe(ARCHIVE.toString('hex', 148, 156));
  });

  await test.step('an overridden field leads to its record', async () => {
    await select('from-the-record.txt');
    await expect(field('name')).toHaveText('name stand-in overridden from-the-record.txt');
    await field('name').click();
    await expectAccessible(page);
    await explanation.getByRole('button', { name: 'the pax record “path”' }).click();
    await expect.poll(litHex).toBe(hexOf('28 path=from-the-record.txt\n'));
    await expect(explanation).toContainText('It overrides the header’s name field.');
    await page.keyboard.press('ArrowLeft');
    await expect(field('typeflag')).toContainText('pax records for the next entry');
  });

  await test.step('in a small window', async () => {
    await resizeWindow({ app, page }, 800, 560);
    await fields.press('End');
    await expect(field('unused')).toBeInViewport();
    await expect(bytes.locator('.dump-row').first()).not.toBeInViewport();
    await bytes.press('Home');
    await expect(bytes.locator('[data-active=true]').first()).toBeInViewport();
    expect(await bytes.evaluate((dump) => dump.scrollWidth - dump.clientWidth)).toBe(0);
    await expectAccessible(page);
  });
});
