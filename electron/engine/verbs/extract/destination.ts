import path from 'node:path';
import { stripArchiveExtensions } from '../../../../shared/compression.js';
import type { Notice } from '../../../../shared/notice.js';
import { quoted } from '../../../../shared/visible-text.js';
import {
  byteString,
  type ByteString,
  fromText,
  isValidUtf8,
  toText,
} from '../../base/byte-string.js';
import { diskError, systemCode, TarsierError } from '../../base/error.js';
import { companionOf } from '../../checks/tarbomb.js';
import { attributesOnDisk, setTime } from '../../io/attributes.js';
import { type DiskPath, diskPathIn, fs } from '../../io/disk.js';
import { truncated } from '../../model/name.js';
import { NAME_BYTES, numbered } from '../../model/path.js';

export type Destination =
  /** This very folder, which must be empty or new. */
  | { readonly into: string }
  /** One new folder in `inside`: the archive's single root, or else one called `name`. */
  | { readonly inside: string; readonly name: string }
  /** This very folder, which must be new. A single root takes its place; `root` is the one foreseen. */
  | { readonly asFolder: string; readonly root: string | undefined }
  /** This very file, which must be new, from a source that holds just one. */
  | { readonly asFile: string };

export interface PreparedFolder {
  /** Its symlinks are resolved. */
  readonly folder: string;
  /** The outermost folder that had to be made, which may be `folder` itself. */
  readonly firstMade: string | undefined;
  /** A single top-level folder of this name is meant to take the place of `folder` in the end. */
  readonly root?: string | undefined;
}

/** Gives `linux-6.1` for `downloads/linux-6.1.tar.gz`. */
export function folderNameFor(archive: string): string {
  return stripArchiveExtensions(path.basename(archive)).replace(/^\.{0,2}$/, 'archive');
}

/** Gives `name` if nothing in `parent` has it, or else `name (2)`, `name (3)`… */
export function freeName(parent: string, name: string, ours?: string): string {
  for (let number = 1; ; number++) {
    const ending = ` (${number})`;
    const candidate =
      number === 1 ? name : toText(truncated(fromText(name), NAME_BYTES - ending.length)) + ending;
    const file = path.join(parent, candidate);
    if (file === ours || fs.lstatSync(file, { throwIfNoEntry: false }) === undefined)
      return candidate;
  }
}

/** Numbers a file as `freeName` does a folder, but before its extension: `notes (2).txt`. */
export function freeFileName(parent: string, name: string): string {
  for (let number = 1; ; number++) {
    const candidate = toText(numbered(fromText(name), number));
    if (fs.lstatSync(path.join(parent, candidate), { throwIfNoEntry: false }) === undefined)
      return candidate;
  }
}

/** Gives a name for a folder that stands in for `name` until the extraction ends. */
export function interimName(parent: string, name: string): string {
  return freeName(parent, `${toText(truncated(fromText(name), 100))}.extracting`);
}

/** Gives the real path of the outermost folder that it had to make. */
function makeFolders(folder: string): string | undefined {
  const made = fs.mkdirSync(folder, { recursive: true });
  if (made === undefined) return undefined;
  // On Windows the answer starts with `\\?\`, which `realpathSync` cannot take.
  const wayUp = path.relative(path.toNamespacedPath(folder), path.toNamespacedPath(made));
  return fs.realpathSync(path.resolve(folder, wayUp));
}

export function prepareFolder(destination: Destination): PreparedFolder {
  if ('asFolder' in destination) return prepareNew(destination.asFolder, destination.root);
  if ('asFile' in destination) {
    const { dir, base } = path.parse(destination.asFile);
    return prepareNew(path.join(dir, interimName(dir, base)), undefined);
  }
  const given = 'into' in destination ? destination.into : destination.inside;
  try {
    if (fs.existsSync(given) && !fs.statSync(given).isDirectory()) {
      throw new TarsierError(
        'exists',
        `${quoted(given)} is a file; extract into an empty or new folder.`,
      );
    }
    const firstMade = makeFolders(path.resolve(given));
    const real = fs.realpathSync(given);
    if ('inside' in destination) {
      const folder = path.join(real, freeName(real, destination.name));
      fs.mkdirSync(folder);
      return { folder, firstMade: firstMade ?? folder, root: destination.name };
    }
    if (fs.readdirSync(real).length > 0) {
      const example = quoted(path.join(given, freeName(real, 'unpacked')));
      throw new TarsierError(
        'exists',
        `The folder ${quoted(given)} is not empty; name an empty or new one, such as ${example}.`,
      );
    }
    fs.accessSync(real, fs.constants.W_OK | fs.constants.X_OK);
    return { folder: real, firstMade };
  } catch (error) {
    throw diskError(error, `extract into ${quoted(given)}`);
  }
}

function prepareNew(given: string, root: string | undefined): PreparedFolder {
  try {
    fs.mkdirSync(given);
    const folder = fs.realpathSync(given);
    return { folder, firstMade: folder, root };
  } catch (error) {
    throw diskError(error, `extract into ${quoted(given)}`);
  }
}

/** Says whether the folder was empty, and so is gone. */
export function removeIfEmpty(folder: DiskPath): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch (error) {
    if (systemCode(error) === 'ENOTEMPTY' || systemCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/** Removes the destination and the folders above it, as far as they were made for it and are empty. */
export function removeMadeFolders({ folder, firstMade }: PreparedFolder): number {
  let removed = 0;
  if (firstMade === undefined) return removed;
  for (let at = folder; at.length >= firstMade.length && removeIfEmpty(at); at = path.dirname(at))
    removed++;
  return removed;
}

/** Gives the one folder that `wrapper` holds, not counting its macOS companions. */
export function singleRoot(wrapper: string): ByteString | undefined {
  const names = fs.readdirSync(wrapper, 'latin1').map(byteString);
  const root = names.find((name) =>
    names.every((other) => [name, companionOf(name), '._.'].includes(other)),
  );
  // A name that is not text could not be told to the user, or handed to a file manager.
  if (root === undefined || !isValidUtf8(root)) return undefined;
  return fs.lstatSync(path.join(wrapper, toText(root))).isDirectory() ? root : undefined;
}

/** Puts the folder `root` in the place of the `wrapper` around it, as `newName`, and says where it now is. */
export function liftRoot(
  wrapper: string,
  root: ByteString,
  newName: string,
  notify: (notice: Notice) => void,
): string {
  const parent = path.dirname(wrapper);
  const inner = path.join(wrapper, toText(root));
  const companions = fs
    .readdirSync(wrapper, 'latin1')
    .map(byteString)
    .filter((name) => name !== root);
  const inside = (folder: string, name: ByteString): DiskPath => diskPathIn(fromText(folder), name);
  if (companions.some((name) => fs.lstatSync(inside(inner, name), { throwIfNoEntry: false })))
    return wrapper;

  const lifted = path.join(parent, newName);
  const stats = fs.lstatSync(inner);
  const { mode } = stats;
  // Moving a folder to another parent needs leave to write to it.
  const isLocked = (mode & 0o200) === 0;
  if (isLocked) fs.chmodSync(inner, mode | 0o200);
  // The entry `./` may have made the wrapper read-only too.
  if ((fs.lstatSync(wrapper).mode & 0o200) === 0) fs.chmodSync(wrapper, 0o700);
  for (const name of companions) {
    fs.renameSync(inside(wrapper, name), inside(inner, name));
    const message = 'This macOS metadata lay beside the top-level folder, and was put inside it.';
    notify({ kind: 'note', path: toText(name), message });
  }

  // The wrapper may have the very name that the root wants.
  const aside = path.join(parent, interimName(parent, path.basename(wrapper)));
  fs.renameSync(inner, aside);
  fs.rmdirSync(wrapper);
  fs.renameSync(aside, lifted);
  if (companions.length > 0) setTime(lifted, attributesOnDisk(stats));
  if (isLocked) fs.chmodSync(lifted, mode);
  return lifted;
}
