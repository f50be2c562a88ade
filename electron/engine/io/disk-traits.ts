// Finds out what a disk does with what is written to it, by making something there and removing it.
import { byteString, type ByteString, fromText } from '../base/byte-string.js';
import { succeeds, systemCode } from '../base/error.js';
import { createFile, type Owner, PERMISSIONS } from './attributes.js';
import { type DiskPath, diskPathIn, fs } from './disk.js';

export interface DiskTraits {
  /** The umask lets these permission bits through. */
  readonly allowedMode: number;
  /** FAT and exFAT show one mode for all files. */
  readonly keepsModes: boolean;
  /** A new file gets this owner. */
  readonly owner: Owner;
  readonly ignoresCase: boolean;
}

/** It hears the name of a probe before that is made, so that a kill can be tidied up after. */
type Announce = (name: ByteString) => void;

/** A file system says with these codes that it has no links, or none to spare. */
export const LINK_REFUSALS: ReadonlySet<string | undefined> = new Set([
  'EPERM',
  'ENOTSUP',
  'ENOSYS',
  'EMLINK',
  'EXDEV',
  'EISDIR',
]);

export function probeDisk(folder: ByteString, announce: Announce): DiskTraits {
  const name = `${probeName()}\u00e9`;
  const pathOf = (spelling: string): DiskPath => diskPathIn(folder, fromText(spelling));
  const path = pathOf(name);
  announce(fromText(name));
  fs.closeSync(createFile(path, { mode: PERMISSIONS }));
  try {
    const { mode, uid, gid } = fs.lstatSync(path);
    return {
      allowedMode: mode & PERMISSIONS,
      keepsModes:
        succeeds(() => fs.chmodSync(path, 0o604)) &&
        (fs.lstatSync(path).mode & PERMISSIONS) === 0o604,
      owner: { uid, gid },
      ignoresCase: [name.toUpperCase(), name.normalize('NFD')].some((other) =>
        fs.existsSync(pathOf(other)),
      ),
    };
  } finally {
    fs.unlinkSync(path);
  }
}

/** The probe is a link to its own name. Some systems claim to have made it, and have not. */
export function canMakeSymlinks(folder: ByteString, announce: Announce): boolean {
  const name = fromText(probeName());
  const path = diskPathIn(folder, name);
  announce(name);
  try {
    fs.symlinkSync(name, path, 'file');
  } catch (error) {
    if (LINK_REFUSALS.has(systemCode(error))) return false;
    throw error;
  }
  const made = fs.lstatSync(path, { throwIfNoEntry: false });
  if (made !== undefined) fs.unlinkSync(path);
  return made?.isSymbolicLink() === true;
}

/** Says whether a new file in `folder` can have a name with `part` in it. */
export function acceptsInNames(folder: ByteString, part: ByteString): boolean {
  const path = diskPathIn(folder, byteString(probeName() + part));
  const isAccepted = succeeds(() => fs.closeSync(createFile(path, { mode: 0o600 })));
  if (isAccepted) fs.unlinkSync(path);
  return isAccepted;
}

function probeName(): string {
  return `.tarsier-${Math.random().toString(36).slice(2)}`;
}
