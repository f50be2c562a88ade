// Gets the empty folder ready that an extraction fills. A path means what the system means by it.
import path from 'node:path';
import { archiveStem } from '../../../../shared/archive-name.js';
import { quoted } from '../../../../shared/visible-text.js';
import {
  byteString,
  type ByteString,
  fromText,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import { diskError, systemCode, TarsierError } from '../../base/error.js';
import { childOf, type DiskPath, fs, parentOf, realPath, toDiskPath } from '../../io/disk.js';
import { joined } from '../../model/path.js';
import { assertAllowedName } from '../../write/new-name.js';
import { freeName, interimName } from './free-names.js';
import { allowedName, refusalBehind } from './refused-names.js';

export type Destination =
  /** The files go into this very folder, which must be empty or new. */
  | { readonly into: string }
  /**
   * The files go into one new folder in `inside`: the archive's single root, or else one called
   * `name`.
   */
  | { readonly inside: string; readonly name: string }
  /**
   * The files go into this very folder, which must be new. A single root takes its place; `root` is
   * the one foreseen.
   */
  | { readonly asFolder: string; readonly root: string | undefined }
  /** The result is this very file, which must be new, from a source that holds just one. */
  | { readonly asFile: string };

export interface PreparedFolder {
  /** It is absolute, and its symlinks are resolved. */
  readonly folder: ByteString;
  /** Names the outermost folder that had to be made, which may be `folder` itself. */
  readonly firstMade: ByteString | undefined;
  /** A single top-level folder of this name is meant to take the place of `folder` in the end. */
  readonly root?: string | undefined;
}

/** Node puts this in the place of any byte of an argument that is not UTF-8. */
const GARBLED = fromText('\ufffd');

/** Gives `linux-6.1` for `downloads/linux-6.1.tar.gz`. */
export function folderNameFor(archive: string): string {
  return archiveStem(path.basename(archive)).replace(/^\.{0,2}$/, 'archive');
}

export function prepareFolder(destination: Destination): PreparedFolder {
  if ('into' in destination)
    return extractingInto(destination.into, () => prepareEmpty(destination.into));
  if ('inside' in destination) {
    return extractingInto(destination.inside, () => {
      const { folder: parent, firstMade } = makeFolders(destination.inside);
      const name = allowedName(parent, fromText(destination.name));
      const folder = makeFolder(parent, freeName(parent, name));
      return { folder, firstMade: firstMade ?? folder, root: toText(name) };
    });
  }
  const given = 'asFile' in destination ? destination.asFile : destination.asFolder;
  return extractingInto(given, () => {
    const parent = realPath(fromText(path.dirname(given)));
    const name = fromText(path.basename(given));
    const folder = makeFolder(parent, 'asFile' in destination ? interimName(parent, name) : name);
    return {
      folder,
      firstMade: folder,
      root: 'root' in destination ? destination.root : undefined,
    };
  });
}

function extractingInto(given: string, prepare: () => PreparedFolder): PreparedFolder {
  try {
    return prepare();
  } catch (error) {
    throw diskError(error, `extract into ${quoted(given)}`);
  }
}

function prepareEmpty(given: string): PreparedFolder {
  const prepared = makeFolders(given);
  const { folder } = prepared;
  if (!isEmptyFolder(folder)) {
    const free = toText(freeName(folder, byteString('unpacked')));
    const example = given.endsWith(path.sep) ? given + free : given + path.sep + free;
    throw new TarsierError(
      'exists',
      `The folder ${quoted(given)} is not empty; name an empty or new one, such as ${quoted(example.replace(/^\.[\\/]/, ''))}.`,
    );
  }
  fs.accessSync(toDiskPath(folder), fs.constants.W_OK | fs.constants.X_OK);
  return prepared;
}

/**
 * Makes only the folders that are missing: Windows refuses even to look at making a drive's root.
 */
function makeFolders(given: string): PreparedFolder {
  const missing: ByteString[] = [];
  let existing = fromText(given === '' ? '.' : given);
  for (; isMissing(existing) && parentOf(existing) !== existing; existing = parentOf(existing))
    missing.unshift(byteString(path.basename(existing)));
  let folder = realPath(existing);
  if (!fs.statSync(toDiskPath(folder)).isDirectory()) {
    const message = `${quotedName(existing)} is a file; extract into an empty or new folder.`;
    throw new TarsierError('exists', message);
  }
  if (missing.some((name) => name === '..')) {
    const message = `${quoted(given)} goes up from a folder that does not exist; name the destination without “..”.`;
    throw new TarsierError('not-found', message);
  }
  if (missing.some((name) => name.includes(GARBLED))) {
    const message = `${quoted(given)} has a name in it that is not UTF-8, which cannot be told from others; go into that folder and extract from there.`;
    throw new TarsierError('invalid-argument', message);
  }
  let firstMade: ByteString | undefined;
  try {
    for (const name of missing.filter((name) => name !== '.')) {
      assertAllowedName(toText(childOf(folder, name)));
      folder = makeFolder(folder, name);
      firstMade ??= folder;
    }
  } catch (error) {
    removeMadeFolders({ folder, firstMade });
    throw error;
  }
  return { folder, firstMade };
}

/** It throws for a link that leads nowhere, since making its target would be a guess. */
function isMissing(folder: ByteString): boolean {
  const onDisk = toDiskPath(folder);
  if (fs.existsSync(onDisk)) return false;
  const link = toDiskPath(byteString(folder.replace(/(?<=.)\/+$/, '')));
  if (fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() !== true) return true;
  // A loop, or a folder that cannot be entered, is another error.
  fs.statSync(onDisk, { throwIfNoEntry: false });
  const target = quotedName(byteString(fs.readlinkSync(link, 'latin1')));
  const message = `${quotedName(folder)} is a link to ${target}, which does not exist; make that folder, or name another.`;
  throw new TarsierError('not-found', message);
}

function makeFolder(parent: ByteString, name: ByteString): ByteString {
  const folder = childOf(parent, name);
  try {
    fs.mkdirSync(toDiskPath(folder));
    return folder;
  } catch (error) {
    if (refusalBehind(error, joined(parent, name)) !== 'not-allowed') throw error;
    const message = `This disk does not allow a folder called ${quotedName(name)}; choose a plainer name.`;
    throw new TarsierError('invalid-argument', message, { cause: error });
  }
}

/** `opendir` would read less, but on Windows it fails on the root of an empty drive. */
export function isEmptyFolder(folder: ByteString): boolean {
  return fs.readdirSync(toDiskPath(folder)).length === 0;
}

/** Removes a folder if it is empty, and says whether it did. */
export function removeIfEmpty(folder: DiskPath): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch (error) {
    if (systemCode(error) === 'ENOTEMPTY' || systemCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/**
 * Removes the destination and the folders above it, as far as they were made for it and are empty.
 */
export function removeMadeFolders({ folder, firstMade }: PreparedFolder): number {
  let removed = 0;
  if (firstMade === undefined) return removed;
  for (let at = folder; at.length >= firstMade.length; at = parentOf(at)) {
    if (!removeIfEmpty(toDiskPath(at))) break;
    removed++;
  }
  return removed;
}
