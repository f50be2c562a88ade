// This file writes what tells Linux desktops of the app: its launcher, its entries under Open With,
// and KDE's menu.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { PROJECT } from '../project.mjs';

const ID = basename(manifest.desktopName, '.desktop');

/** The app's table of formats has no types for these, since a drop packs them. */
const DISK_IMAGE_TYPES = ['application/x-cd-image', 'application/vnd.efi.iso'];

/** Open With has no type for "any file". Every desktop has something else that opens these. */
const PACKABLE_TYPES = [
  'inode/directory',
  'text/plain',
  'application/pdf',
  'image/jpeg',
  'image/png',
];

/** @typedef {Record<string, string | readonly string[]>} Keys */

/**
 * @param {string} name
 * @param {Keys} keys
 */
function group(name, keys) {
  const lines = Object.entries(keys).map(
    ([key, value]) => `${key}=${typeof value === 'string' ? value : `${value.join(';')};`}\n`,
  );
  return `[${name}]\n${lines.join('')}`;
}

/**
 * @param {Keys} action
 * @param {readonly string[]} types
 */
function openWithEntry(action, types) {
  const keys = { MimeType: types, NoDisplay: 'true', InitialPreference: '0' };
  return group('Desktop Entry', { Type: 'Application', ...action, ...keys });
}

/**
 * @param {Keys} action
 * @param {readonly string[]} types
 */
function serviceMenu(action, types) {
  const keys = { MimeType: types, Actions: ['run'], 'X-KDE-Protocols': 'file' };
  const entry = group('Desktop Entry', { Type: 'Service', ...keys });
  return `${entry}\n${group('Desktop Action run', action)}`;
}

function icons() {
  const folder = join(PROJECT, 'assets/icons');
  /** @type {Record<string, Buffer>} */
  const files = {
    [`icons/hicolor/scalable/apps/${ID}.svg`]: readFileSync(join(PROJECT, 'assets/icon.svg')),
  };
  for (const name of readdirSync(folder)) {
    files[`icons/hicolor/${basename(name, '.png')}/apps/${ID}.png`] = readFileSync(
      join(folder, name),
    );
  }
  return files;
}

/**
 * @param {string} program Where the app is installed.
 * @param {{ tarballs: readonly string[], others: readonly string[] }} types
 * @returns {Record<string, string | Buffer>} Each file by its path under `share`.
 */
export function desktopFiles(program, { tarballs, others }) {
  const otherTypes = [...others, ...DISK_IMAGE_TYPES];
  const archiveTypes = [...tarballs, ...otherTypes];
  const open = { Name: manifest.productName, Icon: ID, Exec: `${program} %F` };
  const extract = { Name: 'Extract Here', Icon: ID, Exec: `${program} --extract-here %F` };
  const create = { Name: 'Create Archive…', Icon: ID, Exec: `${program} --create %F` };
  return {
    [`applications/${ID}.desktop`]: group('Desktop Entry', {
      Type: 'Application',
      ...open,
      GenericName: 'Archive Manager',
      Comment: manifest.description,
      StartupWMClass: manifest.productName,
      Categories: ['Utility', 'Archiving', 'Compression'],
      Keywords: ['tar', 'tarball', 'archive', 'extract', 'unpack', 'compress'],
      MimeType: tarballs,
    }),
    // Where a type has no default, the entry whose name sorts first opens it. These must come last,
    // and in this order, or a double click would extract an archive, or pack a folder.
    'applications/zz-tarsier-browse.desktop': openWithEntry(open, otherTypes),
    'applications/zz-tarsier-extract-here.desktop': openWithEntry(extract, archiveTypes),
    'applications/zz-tarsier-create.desktop': openWithEntry(create, PACKABLE_TYPES),
    // KDE's own archiver has entries of the same names in this menu.
    'kio/servicemenus/tarsier-extract-here.desktop': serviceMenu(
      { ...extract, Name: 'Extract Here with Tarsier' },
      archiveTypes,
    ),
    'kio/servicemenus/tarsier-create.desktop': serviceMenu(
      { ...create, Name: 'Create Archive with Tarsier…' },
      ['all/all'],
    ),
    ...icons(),
  };
}
