// This file makes the packages for Linux: a tarball that runs wherever it is unpacked, and the same
// tree as a .deb.
import * as fs from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { notify, run } from '../commands.mjs';
import { PROJECT } from '../project.mjs';
import { ensurePrograms, hasProgram } from '../system-packages.mjs';
import { buildApp, packageName } from './app.mjs';
import { writeDeb } from './deb.mjs';
import { desktopFiles } from './desktop-entries.mjs';
import { openToAll, writeFiles } from './files.mjs';
import { manualFiles, mimeTypes } from './sources.mjs';

const OTHER_LICENCES = `
What Tarsier includes has licences of its own. They are in the app's folder,
lib/tarsier: LICENSE.electron.txt, LICENSES.chromium.html and
resources/THIRD-PARTY-NOTICES.txt.
`;

/**
 * Lays the app out as `bin`, `lib` and `share`.
 *
 * @param {string} prefix
 * @param {string} app The app's folder, which is moved.
 */
async function layOut(prefix, app) {
  const licence = fs.readFileSync(join(PROJECT, 'LICENSE'), 'utf8');
  writeFiles(prefix, { 'bin/tarsier': fs.readFileSync(join(import.meta.dirname, 'launcher.sh')) });
  fs.chmodSync(join(prefix, 'bin/tarsier'), 0o755);
  fs.mkdirSync(join(prefix, 'lib'));
  fs.renameSync(app, join(prefix, 'lib/tarsier'));
  writeFiles(join(prefix, 'share'), {
    ...(await manualFiles()),
    'doc/tarsier/copyright': licence + OTHER_LICENCES,
  });
  for (const name of ['README.md', 'docs']) {
    fs.cpSync(join(PROJECT, name), join(prefix, 'share/doc/tarsier', name), { recursive: true });
  }
  openToAll(prefix);
}

/**
 * @param {import('./app.mjs').Order} order
 * @returns {Promise<string[]>} The files made.
 */
export async function linuxPackages(order) {
  const isDebian = hasProgram('dpkg-deb');
  if (isDebian) ensurePrograms({ 'dpkg-shlibdeps': 'dpkg-dev' });
  else notify('This system has no dpkg-deb, so only the tarball will be made.');

  fs.mkdirSync(order.output, { recursive: true });
  const scratch = fs.mkdtempSync(join(order.output, 'partial-'));
  try {
    const { folder } = await buildApp({ ...order, output: scratch });
    const top = `${manifest.name}-${manifest.version}`;
    await layOut(join(scratch, top), folder);

    const tarball = join(order.output, `${packageName(order)}.tar.gz`);
    const create = ['create', '--force', '--level', order.isTrial ? '1' : '9', '-C', scratch];
    run(process.execPath, [join(PROJECT, 'dist/cli.js'), ...create, tarball, top]);
    if (!isDebian) return [tarball];

    const root = join(scratch, 'root');
    fs.mkdirSync(root);
    fs.renameSync(join(scratch, top), join(root, 'usr'));
    writeFiles(
      join(root, 'usr/share'),
      desktopFiles('/usr/lib/tarsier/tarsier', await mimeTypes()),
    );
    const deb = join(order.output, `${packageName(order)}.deb`);
    writeDeb(root, deb, order);
    return [tarball, deb];
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
