// npm run package | package:trial | package:unpacked [-- FOLDER]
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import manifest from '../package.json' with { type: 'json' };
import { notify, script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';

/** npm passes over an optional package in silence, and an app without one would lack a feature. */
function requireAddons() {
  for (const name of Object.keys(manifest.optionalDependencies)) {
    try {
      createRequire(import.meta.url)(name);
    } catch (cause) {
      throw new Error(`The addon ${name} does not load. Run “npm ci” to install it.`, { cause });
    }
  }
}

await script(async () => {
  const { values, positionals } = parseArgs({
    options: { trial: { type: 'boolean' }, unpacked: { type: 'boolean' } },
    allowPositionals: true,
  });
  const [folder] = positionals;
  // npm moves to the project's folder, but the user named a folder from their own.
  const output =
    folder === undefined
      ? resolve(PROJECT, 'release')
      : resolve(process.env.INIT_CWD ?? '', folder);
  const isRelease = values.trial !== true && values.unpacked !== true;
  setUp();
  requireAddons();

  const { electronRuntime, officialRuntime } = await import('./electron-runtime.mjs');
  const runtime = await (isRelease ? officialRuntime() : electronRuntime());
  const { buildApp, buildInstaller } = await import('./packages/app.mjs');
  const { linuxPackages } = await import('./packages/linux.mjs');
  const order = { runtime, output, isTrial: !isRelease };
  const build = process.platform === 'linux' ? linuxPackages : buildInstaller;
  const made = values.unpacked === true ? [(await buildApp(order)).folder] : await build(order);
  for (const path of made) notify(`Made ${path}`);
  if (!isRelease) notify(`This trial, on Electron ${runtime.version}, is not for distribution.`);
});
