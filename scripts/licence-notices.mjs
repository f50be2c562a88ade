import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** @typedef {{ name: string, version: string, license?: string }} Manifest */

const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/**
 * Gives the licences of what a package compiles into its addon or WebAssembly, which its own
 * licence does not cover.
 *
 * @type {Record<string, (folder: string) => string>}
 */
const COMPILED_IN = {
  'zstd-napi': (folder) =>
    [join(folder, 'deps/zstd/LICENSE'), ...licenceFiles(addonApiFolder(folder))]
      .map(read)
      .join('\n\n'),
  koffi: (folder) =>
    ['node-addon-api', 'node-api-headers']
      .flatMap((name) => licenceFiles(join(folder, 'vendor', name)))
      .map(read)
      .join('\n\n'),
  'node-liblzma': () =>
    'Its WebAssembly holds liblzma from XZ Utils (0BSD). Tarsier uses that file unchanged. Its source ' +
    'is at https://github.com/oorabona/node-liblzma, and the GNU General Public License, which the ' +
    'licence above builds on, at https://www.gnu.org/licenses/gpl-3.0.txt.',
};

/** @param {string} file */
function read(file) {
  return readFileSync(file, 'utf8').trim();
}

/** @param {string} folder */
function licenceFiles(folder) {
  return readdirSync(folder)
    .filter((name) => LICENCE_FILE.test(name))
    .map((name) => join(folder, name));
}

/** @param {string} addon */
function addonApiFolder(addon) {
  return dirname(createRequire(join(addon, 'package.json')).resolve('node-addon-api'));
}

/** @param {string} folder */
function notice(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(read(join(folder, 'package.json')));
  const { name, version, license } = /** @type {Manifest} */ (manifest);
  const texts = licenceFiles(folder).map(read);
  if (texts.length === 0) {
    if (license === undefined) throw new Error(`${name} is shipped, but states no licence.`);
    texts.push(`The package states the licence ${license}, and includes no text of it.`);
  }
  const compiled = COMPILED_IN[name]?.(folder);
  if (compiled !== undefined) texts.push(compiled);
  return `${'='.repeat(80)}\n${name} ${version}\n\n${texts.join('\n\n')}\n`;
}

/**
 * Gives the licences of all the packages that these files belong to, as one text.
 *
 * @param {readonly string[]} files Absolute paths. The project's own are passed over.
 */
export function licenceNotices(files) {
  const folders = files.flatMap(
    (file) => /^[^\0].*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/')) ?? [],
  );
  const notices = new Set([...new Set(folders)].map(notice));
  return [
    "Tarsier includes the packages below. Electron's and Chromium's licences come with Electron.\n",
    ...[...notices].sort(),
  ].join('\n');
}
