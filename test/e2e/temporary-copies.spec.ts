import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, delimiter, join, relative } from 'node:path';
import type { Page } from '@playwright/test';
import { needs, UNIX } from '../support/needs.js';
import { watchSystem } from './support/desktop.js';
import { answerMessageBox, dropFiles, expect, expectAccessible, test } from './support/fixtures.js';
import { stallingArchive } from './support/stalling.js';
import { makeTarball, writeTree } from './support/tarballs.js';

const PACKAGE = {
  'pkg/a.txt': 'a',
  'pkg/docs/b.txt': 'b',
  'pkg/install': { text: '#!/bin/sh\n', mode: 0o755 },
  'pkg/setup.exe': 'MZ',
};

const row = (page: Page, name: string) =>
  page.getByRole('treegrid').getByText(name, { exact: true });

/** Everything in the scratch folders of every run, by path. */
const copiesIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.startsWith('tarsier-copies'))
    .flatMap((root) => readdirSync(join(folder, root)).map((name) => join(folder, root, name)));

/** Makes it seem that other programs have had all the time that they were given. */
function endLoans(folder: string) {
  for (const loan of copiesIn(folder).filter((path) => path.endsWith('.lent')))
    writeFileSync(loan, new Date(0).toISOString());
}

/** Presses on a row and pulls it out of the window, leaving the button held. */
async function beginDrag(page: Page, name: string) {
  await row(page, name).hover();
  const box = await row(page, name).boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + 80, box.y + 8, { steps: 4 });
  await page.mouse.move(-40, box.y + 8);
}

test('rows drag out as private copies, which go with their window unless they are lent', async ({
  launch,
  folder,
  home,
}) => {
  needs(UNIX);
  // As on macOS, the temporary folder lies behind a link.
  const temporary = join(home, 'real');
  mkdirSync(temporary);
  symlinkSync(temporary, join(home, 'linked'));
  const { app, page } = await launch({
    args: [makeTarball(join(folder, 'pkg.tar.gz'), PACKAGE)],
    env: { TMPDIR: join(home, 'linked') },
  });
  const system = await watchSystem(app);
  await row(page, 'docs').click();
  await row(page, 'a.txt').click({ modifiers: ['ControlOrMeta'] });
  await expect(page.getByRole('row', { selected: true })).toHaveCount(2);
  await beginDrag(page, 'a.txt');
  await expect.poll(async () => (await system()).dragged).toHaveLength(2);
  await page.mouse.up();

  const [file, docs] = (await system()).dragged.sort();
  expect([basename(file), readFileSync(file, 'utf8')]).toEqual(['a.txt', 'a']);
  expect(readFileSync(join(docs, 'b.txt'), 'utf8')).toBe('b');
  const [root] = relative(temporary, file).split('/');
  expect(statSync(join(temporary, root)).mode & 0o777).toBe(0o700);

  // The other program may have changed what it was given, so the next drag has new copies.
  writeFileSync(file, 'changed');
  endLoans(temporary);
  await beginDrag(page, 'a.txt');
  await expect.poll(async () => (await system()).dragged).toHaveLength(4);
  await page.mouse.up();
  const [again] = (await system()).dragged.slice(2).sort();
  expect(readFileSync(again, 'utf8')).toBe('a');

  // A second window keeps the app running.
  const second = app.waitForEvent('window');
  const other = makeTarball(join(folder, 'other.tar'), PACKAGE);
  await dropFiles(page, [other], page.getByRole('heading', { level: 1 }));
  await second;
  await page.close();
  await expect.poll(() => existsSync(file)).toBe(false);
  expect(existsSync(again)).toBe(true);
  endLoans(temporary);
  await app.close();
  expect(copiesIn(temporary)).toEqual([]);
});

test('a drag that is let go before its copy is made works the second time', async ({
  launch,
  folder,
  home,
}) => {
  const { archive, env, hold, release } = stallingArchive(home, folder);
  const { app, page } = await launch({ args: [archive], env });
  const system = await watchSystem(app);
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
  hold();
  await beginDrag(page, 'large.bin');
  await expect(page.getByRole('progressbar', { name: 'Preparing' })).toBeVisible();
  await expect(page.getByText('Keep holding')).toBeVisible();
  await expectAccessible(page);
  await page.mouse.up();
  await expect(page.getByText('Nothing was dropped')).toBeVisible();
  release();
  await expect(page.getByText('Drag it again')).toBeVisible();
  expect((await system()).dragged).toEqual([]);

  hold();
  await beginDrag(page, 'large.bin');
  await expect.poll(async () => (await system()).dragged).toHaveLength(1);
  await expect(page.getByText('Drag it again')).toBeHidden();
  release();
});

test('with unsaved changes, only the changed rows refuse to leave, and say why', async ({
  launch,
  folder,
}) => {
  const { app, page } = await launch({ args: [makeTarball(join(folder, 'pkg.tar'), PACKAGE)] });
  const system = await watchSystem(app);
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
  await dropFiles(page, [join(writeTree(folder, { new: 'n' }), 'new')], row(page, 'a.txt'));
  await beginDrag(page, 'new');
  await expect(page.locator('.drag-label')).toContainText('Save the archive first');
  await page.mouse.up();
  await expect(page.getByRole('contentinfo')).toContainText('Save the archive first');

  await beginDrag(page, 'a.txt');
  await expect
    .poll(async () => (await system()).dragged.map((path) => basename(path)))
    .toEqual(['a.txt']);
  await expect(page.getByText('Save the archive first')).toBeHidden();
});

test('Open hands over a read-only copy, and asks first for a program', async ({
  launch,
  folder,
  home,
}) => {
  const log = join(writeTree(home, { opened: '' }), 'opened');
  const script = { text: `#!/bin/sh\necho "$1" >> '${log}'\n`, mode: 0o755 };
  const { app, page } = await launch({
    args: [makeTarball(join(folder, 'pkg.tar'), PACKAGE)],
    env: {
      PATH: writeTree(join(home, 'bin'), { 'xdg-open': script }) + delimiter + process.env.PATH,
    },
  });
  const paths = () => readFileSync(log, 'utf8').split('\n').slice(0, -1);
  const opened = () => paths().map((path) => basename(path));
  await row(page, 'a.txt').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Open', exact: true }).click();
  await expect.poll(opened).toEqual(['a.txt']);
  const [copy] = paths();
  expect(readFileSync(copy, 'utf8')).toBe('a');
  expect(statSync(copy).mode & 0o777).toBe(0o400);

  const asked = await answerMessageBox(app, 'Cancel');
  await row(page, 'setup.exe').dblclick();
  await expect.poll(asked.shownWith).toMatchObject({ message: '“setup.exe” may be a program' });
  await answerMessageBox(app, 'Open Anyway');
  await row(page, 'install').dblclick();
  await expect.poll(opened).toEqual(['a.txt', 'install']);

  // The program may still be showing its copy, so that stays. A later launch removes it.
  await app.close();
  expect(existsSync(copy)).toBe(true);
  endLoans(join(home, 'tmp'));
  await launch();
  await expect.poll(() => existsSync(copy)).toBe(false);
});
