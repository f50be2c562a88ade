// This file writes the Debian package. It has no scripts: dpkg installs and removes each file
// itself, and the triggers of other packages refresh the menus, the icons and the index of manual
// pages.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { run } from '../commands.mjs';
import { trialNotice } from './app.mjs';
import { contentsOf, openToAll, writeFiles } from './files.mjs';

/** Electron opens files and folders in other programs through this. */
const RUN_PACKAGES = ['xdg-utils'];

/** The rarer formats are read through the programs of these packages. */
const RECOMMENDED = ['libarchive-tools', 'lz4', 'lzip', 'lzop', 'xz-utils', 'zstd'];

const DESCRIPTION = [
  'desktop manager for tar archives',
  'Tarsier shows what is inside a tarball, whether it is safe and whether it will',
  'unpack on other systems, before a byte is written. It also extracts, creates,',
  'searches, compares, edits and converts archives, in a window or as a command.',
];

/** @type {import('../commands.mjs').RunOptions} */
const CAPTURED = { stdio: ['ignore', 'pipe', 'inherit'] };

/** @param {string} file */
function isElf(file) {
  const head = Buffer.alloc(4);
  const fd = fs.openSync(file, 'r');
  fs.readSync(fd, head);
  fs.closeSync(fd);
  return head.toString('latin1') === '\x7fELF';
}

/**
 * Gives the packages, with their versions, of all the libraries that these programs link.
 *
 * @param {string} root
 * @param {readonly string[]} programs
 */
function linkedPackages(root, programs) {
  // dpkg-shlibdeps wants to stand in a source package, and to find DEBIAN above each program.
  const cwd = dirname(root);
  writeFiles(cwd, { 'debian/control': '' });
  fs.mkdirSync(join(root, 'DEBIAN'));
  const found = run('dpkg-shlibdeps', ['-O', '--warnings=0', ...programs], { ...CAPTURED, cwd });
  return (
    found
      .replace('shlibs:Depends=', '')
      .trim()
      .split(', ')
      // Newer releases renamed libraries for their 64-bit time, and older ones lack those names.
      .map((name) => name.replace(/^(\S+)t64\b(.*)$/, '$& | $1$2'))
  );
}

/**
 * Packs `root`, which holds the files as they will be installed, in a folder of its own.
 *
 * @param {string} root
 * @param {string} file
 * @param {import('./app.mjs').Order} order
 */
export function writeDeb(root, file, order) {
  const contents = contentsOf(root);
  const files = contents.filter(({ stats }) => stats.isFile());
  const programs = files.map(({ path }) => path).filter(isElf);
  const fields = {
    Package: manifest.name,
    // A release sorts after its trial, and so replaces it.
    Version: manifest.version.replace('-', '~') + (order.isTrial ? '~trial' : ''),
    Architecture: run('dpkg', ['--print-architecture'], CAPTURED).trim(),
    Maintainer: manifest.author,
    'Installed-Size': files.reduce(
      (sum, { stats }) => sum + Math.ceil(stats.size / 1024),
      contents.length - files.length,
    ),
    Depends: [...linkedPackages(root, programs), ...RUN_PACKAGES].join(', '),
    Recommends: RECOMMENDED.join(', '),
    Section: 'utils',
    Priority: 'optional',
    Description: [...DESCRIPTION, ...(order.isTrial ? ['.', trialNotice(order)] : [])].join('\n '),
  };
  const sums = files.map(
    ({ name, path }) =>
      `${createHash('md5').update(fs.readFileSync(path)).digest('hex')}  ${name}\n`,
  );
  writeFiles(root, {
    'DEBIAN/control': Object.entries(fields)
      .map(([name, value]) => `${name}: ${value}\n`)
      .join(''),
    'DEBIAN/md5sums': sums.join(''),
  });
  openToAll(root);
  // Where a system denies user namespaces, as Ubuntu 24.04 does, this helper makes the sandbox.
  fs.chmodSync(join(root, 'usr/lib/tarsier/chrome-sandbox'), 0o4755);
  const compression = order.isTrial ? ['-Zzstd', '-z1'] : ['-Zxz'];
  run('dpkg-deb', ['--root-owner-group', ...compression, '--build', root, file], CAPTURED);
}
