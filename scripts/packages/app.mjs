// This file runs electron-builder, which makes the app's folder on every system, and the installers
// of Windows and macOS.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import manifest from '../../package.json' with { type: 'json' };
import { PROJECT } from '../project.mjs';

/**
 * @typedef {object} Order
 * @property {import('../electron-runtime.mjs').Runtime} runtime
 * @property {string} output The folder for the results.
 * @property {boolean} isTrial
 */

/**
 * Gives a package's file name, less its extension.
 *
 * @param {Order} order
 */
export function packageName({ isTrial }) {
  const mark = isTrial ? ['trial-not-for-distribution'] : [];
  const system = Platform.current().buildConfigurationKey;
  return [manifest.name, manifest.version, ...mark, system, process.arch].join('-');
}

/** @param {Order} order */
export function trialNotice({ runtime }) {
  const origin = runtime.isFallback ? "a third party's copy of " : '';
  return `This is a trial build, on ${origin}Electron ${runtime.version}. It is not for distribution.`;
}

/**
 * @param {Order} order
 * @param {string | undefined} target Where there is none, those of electron-builder.yml.
 */
async function runBuilder(order, target) {
  /** @type {import('electron-builder').AfterPackContext | undefined} */
  let packed;
  const files = await build({
    projectDir: PROJECT,
    targets: Platform.current().createTarget(target),
    publish: 'never',
    config: {
      directories: { output: order.output },
      artifactName: `${packageName(order)}.\${ext}`,
      electronDist: order.runtime.folder,
      electronVersion: order.runtime.version,
      // A runtime comes with an app of its own, which starts whichever app it is given.
      afterExtract: ({ appOutDir }) => {
        const inside =
          process.platform === 'darwin' ? 'Electron.app/Contents/Resources' : 'resources';
        for (const name of ['app', 'default_app.asar']) {
          rmSync(join(appOutDir, inside, name), { recursive: true, force: true });
        }
      },
      afterPack: (context) => {
        packed = context;
        if (!order.isTrial) return;
        const resources = context.packager.getResourcesDir(context.appOutDir);
        writeFileSync(join(resources, 'NOT-FOR-DISTRIBUTION.txt'), `${trialNotice(order)}\n`);
      },
    },
  });
  if (packed === undefined) throw new Error('electron-builder made no app.');
  return { files, folder: packed.appOutDir };
}

/**
 * Makes the app as a plain folder.
 *
 * @param {Order} order
 */
export function buildApp(order) {
  return runBuilder(order, DIR_TARGET);
}

/**
 * @param {Order} order
 * @returns {Promise<string[]>} The files made.
 */
export async function buildInstaller(order) {
  return (await runBuilder(order, undefined)).files;
}
