import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { notify, run } from './commands.mjs';

/**
 * Lists what the tests and the benchmark run beside Tarsier, each with the Debian package that has
 * it.
 */
export const PEER_PROGRAMS = {
  bsdtar: 'libarchive-tools',
  bzip2: 'bzip2',
  compress: 'ncompress',
  git: 'git',
  lz4: 'lz4',
  lzip: 'lzip',
  lzop: 'lzop',
  pigz: 'pigz',
  unzip: 'unzip',
  xz: 'xz-utils',
  zip: 'zip',
  zstd: 'zstd',
};

/** Lists what only the tests run: real producers of archives, and readers of what a disk holds. */
export const TEST_PROGRAMS = {
  '7zz': '7zip',
  age: 'age',
  brotli: 'brotli',
  cpio: 'cpio',
  gcab: 'gcab',
  genisoimage: 'genisoimage',
  getfacl: 'acl',
  getfattr: 'attr',
  gpg: 'gpg',
  makeself: 'makeself',
  'mkfs.exfat': 'exfatprogs',
  'mount.exfat-fuse': 'exfat-fuse',
  openssl: 'openssl',
  python3: 'python3',
  rpmbuild: 'rpm',
  script: 'bsdutils',
  setcap: 'libcap2-bin',
  umoci: 'umoci',
};

/** @param {string} program A name on the path, or the absolute path of any file. */
export function hasProgram(program) {
  if (isAbsolute(program)) return existsSync(program);
  const file = process.platform === 'win32' ? `${program}.exe` : program;
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, file), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** @param {string} name */
function isKnownToApt(name) {
  return spawnSync('apt-cache', ['show', name], { stdio: 'ignore' }).status === 0;
}

/**
 * Installs packages as root on Debian or Ubuntu, and otherwise throws what to do.
 *
 * @param {readonly string[]} missing What they are needed for, as the user should hear it.
 * @param {() => string[]} packages Called once apt's lists are as fresh as they will get.
 */
function install(missing, packages) {
  const lack = `This system lacks ${missing.join(', ')}.`;
  if (!hasProgram('apt-get')) throw new Error(`${lack} Install them with its package manager.`);
  if (process.getuid?.() !== 0) {
    throw new Error(`${lack} Run:\n  sudo apt-get install ${packages().join(' ')}`);
  }
  notify(`${lack} Installing them.`);
  /** @type {import('./commands.mjs').RunOptions} */
  const options = {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  };
  const patient = ['-o', 'DPkg::Lock::Timeout=300'];
  // One stale source makes the update fail, though the others may have all that is needed.
  spawnSync('apt-get', [...patient, 'update'], options);
  const wanted = packages();
  // One name that this release lacks would keep apt from installing the others.
  const known = wanted.filter(isKnownToApt);
  run('apt-get', [...patient, 'install', '-y', '--no-install-recommends', ...known], options);
  const unknown = wanted.filter((name) => !known.includes(name));
  if (unknown.length > 0) throw new Error(`apt has no package ${unknown.join(', ')}.`);
}

/** @param {Record<string, string>} programs Each program, with the Debian package that has it. */
export function ensurePrograms(programs) {
  if (process.platform !== 'linux') return;
  const missing = Object.entries(programs).filter(([program]) => !hasProgram(program));
  if (missing.length === 0) return;
  install(
    missing.map(([program]) => program),
    () => [...new Set(missing.map(([, name]) => name))],
  );
}

/**
 * Installs what it can of these. Where it cannot it says so, and the tests that need them skip.
 *
 * @param {Record<string, string>} programs Each program, with the Debian package that has it.
 */
export function tryPrograms(programs) {
  try {
    ensurePrograms(programs);
  } catch (error) {
    notify(error instanceof Error ? error.message : String(error));
    notify('Going on: the tests that need a missing program will be skipped.');
  }
}

const ELECTRON_PACKAGES = [
  'libgtk-3-0',
  'libnss3',
  'libasound2',
  'libgbm1',
  'libxss1',
  'libxtst6',
  'fonts-dejavu-core',
];

/**
 * Debian 13 and Ubuntu 24.04 renamed many libraries for their 64-bit time.
 *
 * @param {string} name
 */
function currentName(name) {
  return isKnownToApt(`${name}t64`) ? `${name}t64` : name;
}

/** @param {string} executable Electron's. */
export function ensureLibraries(executable) {
  if (process.platform !== 'linux' || !hasProgram('ldd')) return;
  const { stdout } = spawnSync('ldd', [executable], { encoding: 'utf8' });
  const missing = new Set(stdout.match(/\S+(?= => not found)/g));
  if (missing.size > 0) install([...missing], () => ELECTRON_PACKAGES.map(currentName));
}
