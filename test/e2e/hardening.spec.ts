import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { callFromPage, windowTitles } from './support/desktop.js';
import { answerOpenDialog, dropFiles, expect, test } from './support/fixtures.js';
import { makeTarball, writeTree } from './support/tarballs.js';

const NOT_GIVEN = {
  type: 'failure',
  failure: { message: expect.stringContaining('only the files') },
};
const MALFORMED = { type: 'failure', failure: { message: expect.stringContaining('understand') } };

test('the page has no Node, and reaches the app through named methods only', async ({ launch }) => {
  const { app, page } = await launch();
  const settings = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(settings).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(
    await page.evaluate(() => ['require', 'process', 'Buffer'].filter((name) => name in window)),
  ).toEqual([]);

  const methods = await page.evaluate(() => Object.keys(window.tarsier));
  expect(methods).toContain('openArchives');
  for (const hidden of ['send', 'invoke', 'startScan', 'archiveSource']) {
    expect(methods).not.toContain(hidden);
  }
});

test('the page can run no script of its own making, and load nothing', async ({
  launch,
  folder,
}) => {
  const requests: string[] = [];
  const server = createServer((request, response) =>
    response.end(String(requests.push(request.url))),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}/`;
  const file = pathToFileURL(join(writeTree(folder, { 'a.txt': 'private' }), 'a.txt')).href;

  try {
    const { app, page } = await launch();
    const pageUrl = page.url();
    const attempts = await page.evaluate(
      async ([url, file]) => {
        const outcome = (work) =>
          work.then(
            () => 'loaded',
            () => 'refused',
          );
        const script = Object.assign(document.createElement('script'), {
          text: 'window.ran = true',
        });
        document.body.append(script);
        return {
          ran: 'ran' in window,
          network: await outcome(fetch(`${url}fetch`, { mode: 'no-cors' })),
          file: await outcome(fetch(file)),
          image: await outcome(Object.assign(new Image(), { src: `${url}image` }).decode()),
          popup: window.open(`${url}popup`),
          notifications: await Notification.requestPermission(),
        };
      },
      [url, file],
    );
    expect(attempts).toEqual({
      ran: false,
      network: 'refused',
      file: 'refused',
      image: 'refused',
      popup: null,
      notifications: 'denied',
    });

    // Behind the page's policy, the session itself lets nothing out.
    const fromSession = await app.evaluate(
      ({ session }, url) => session.defaultSession.fetch(url).then(() => 'loaded', String),
      `${url}session`,
    );
    expect(fromSession).toContain('ERR_BLOCKED_BY_CLIENT');

    const prevented = await app.evaluate(({ BrowserWindow }, url) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return new Promise((resolve) => {
        webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented));
        void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      });
    }, `${url}navigation`);
    expect(prevented).toBe(true);
    expect(page.url()).toBe(pageUrl);
    expect(await windowTitles(app)).toEqual(['Tarsier']);

    await fetch(`${url}control`);
    expect(requests).toEqual(['/control']);
  } finally {
    server.close();
  }
});

test('a path is refused until the user has given it', async ({ launch, folder }) => {
  const archive = makeTarball(join(folder, 'a.tar'), { 'a/x': 'x' });
  const other = join(writeTree(folder, { 'other.txt': 'mine' }), 'other.txt');
  const { app, page } = await launch();
  expect(await callFromPage(page, 'openArchives', { paths: [archive] })).toMatchObject(NOT_GIVEN);

  await answerOpenDialog(app, [archive]);
  await page.getByRole('button', { name: 'Open…' }).click();
  await expect(page.getByRole('button', { name: 'Safe to extract' })).toBeVisible();
  expect(await callFromPage(page, 'openArchives', { paths: [archive] })).toMatchObject({
    type: 'result',
  });

  for (const path of [other, folder, `${archive}/../other.txt`]) {
    expect(await callFromPage(page, 'exportReport', { path, format: 'text' })).toMatchObject(
      NOT_GIVEN,
    );
  }
  const request = { folder: join(folder, 'out'), unsafe: 'stop', links: 'keep' };
  expect(await callFromPage(page, 'extract', request)).toMatchObject(NOT_GIVEN);
  expect(await callFromPage(page, 'openCopy', { path: archive })).toMatchObject({
    type: 'failure',
  });
  expect(readFileSync(other, 'utf8')).toBe('mine');
  expect(existsSync(request.folder)).toBe(false);
});

test('a drop that the page stages itself grants nothing', async ({ launch, folder }) => {
  const archive = makeTarball(join(folder, 'a.tar'), { 'a/x': 'x' });
  const { page } = await launch();
  // A file input gives the page a `File` with a real path, which is the most that it could hold.
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement('input'), { type: 'file' })),
  );
  const devTools = await page.context().newCDPSession(page);
  const { result } = await devTools.send('Runtime.evaluate', {
    expression: 'document.querySelector("input")',
  });
  await devTools.send('DOM.setFileInputFiles', { files: [archive], objectId: result.objectId });
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(document.querySelector('input').files[0]);
    window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  });
  expect(await callFromPage(page, 'takeDrop')).toEqual({ type: 'result', value: [] });
  expect(await callFromPage(page, 'openArchives', { paths: [archive] })).toMatchObject(NOT_GIVEN);

  await dropFiles(page, [archive]);
  await expect(page.getByRole('heading', { name: 'a.tar' })).toBeVisible();
});

test('a malformed payload is refused, and the app carries on', async ({ launch }) => {
  const { page } = await launch();
  for (const payload of [undefined, 'text', { text: 7 }]) {
    expect(await callFromPage(page, 'copyText', payload)).toMatchObject(MALFORMED);
  }
  expect(await callFromPage(page, 'windowState')).toMatchObject({ type: 'result' });
});

test('a page that is not the app’s gets no answer', async ({ launch }) => {
  const { app, page } = await launch();
  await app.evaluate(({ clipboard }) => clipboard.writeText('before'));
  await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].loadURL('data:text/html,other'),
  );
  const arrived = await app.evaluateHandle(({ ipcMain }) => ({
    promise: new Promise((resolve) => ipcMain.once('tarsier:call', () => setImmediate(resolve))),
  }));
  await page.evaluate(() => void window.tarsier.copyText({ text: 'after' }, () => {}));
  await arrived.evaluate(({ promise }) => promise);
  expect(await app.evaluate(({ clipboard }) => clipboard.readText())).toBe('before');
});

test('a hot search for a byte in shared memory does not end the app', async ({ launch }) => {
  const { app } = await launch();
  const exitCode = await app.evaluate(() => {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const code = `const chunk = Buffer.from(new SharedArrayBuffer(64));
      for (let round = 0; round < 2e7; round++) if (chunk.includes(1)) process.exit(1);`;
    return new Promise((resolve) => new Worker(code, { eval: true }).on('exit', resolve));
  });
  expect(exitCode).toBe(0);
});
