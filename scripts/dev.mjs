// npm run dev [-- ARCHIVE...]: the page reloads in place, and a change on the Node side restarts
// the app.
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join, resolve } from 'node:path';
import { notify, script } from './commands.mjs';
import { hasDisplay } from './display.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';

const configFile = join(PROJECT, 'vite.config.ts');
// npm moves to the project's folder, but the user named archives from their own.
const archives = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '', path));
/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 150;

await script(async () => {
  if (!hasDisplay()) throw new Error('There is no display to open a window on.');
  setUp();
  const { createBuilder, createServer } = await import('vite');
  const { spawnApp } = await import('./app-process.mjs');

  const server = await (await createServer({ configFile })).listen();
  process.env.TARSIER_DEV_SERVER = server.resolvedUrls?.local[0];

  const start = async () => {
    const started = await spawnApp(archives);
    started.once('exit', () => {
      if (!started.killed) process.exit();
    });
    return started;
  };
  let app = await start();
  process.once('exit', () => app.kill());

  const restart = async () => {
    const builder = await createBuilder({ configFile });
    for (const environment of Object.values(builder.environments)) {
      if (environment.name !== 'client') await builder.build(environment);
    }
    // Quitting politely could stop at a question about a running job.
    app.kill('SIGKILL');
    await once(app, 'exit');
    app = await start();
  };

  let restarts = Promise.resolve();
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  for (const folder of ['electron', 'shared']) {
    watch(join(PROJECT, folder), { recursive: true }, () => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        restarts = restarts.then(restart).catch((/** @type {unknown} */ error) => {
          notify(`The app was not restarted. ${String(error)}`);
        });
      }, SETTLE_MS);
    });
  }
});
