// The one place that gives a new file, folder or link its mode and its time.
import type { Stats } from 'node:fs';
import { type ByteString, fromText } from '../base/byte-string.js';
import { type DiskPath, diskPathIn, fs } from './disk.js';

export interface FileAttributes {
  readonly mode: number;
  /** The time of the last change, in seconds since 1970. */
  readonly time: number;
}

/** What a disk does with what is written to it. */
export interface DiskTraits {
  /** The permission bits that the umask lets through. */
  readonly allowedMode: number;
  readonly ignoresCase: boolean;
}

/** This is JavaScript's own range of dates. File systems clamp further by themselves. */
const FURTHEST_SECONDS = 8.64e12;
const PERMISSIONS = 0o777;
const STICKY = 0o1000;
const OWNER_ALL = 0o700;
const OWNER_ENTERS = 0o500;

/** Takes them from an entry. Node cuts a time to microseconds, so it aims at the middle of one. */
export function attributesOf(entry: {
  mode: number;
  mtime: number;
  mtimeNanos: number;
}): FileAttributes {
  const { mode, mtime, mtimeNanos } = entry;
  const fraction = mtimeNanos === 0 ? 0 : (Math.floor(mtimeNanos / 1000) + 0.5) / 1e6;
  const time = Math.max(-FURTHEST_SECONDS, Math.min(mtime + fraction, FURTHEST_SECONDS));
  return { mode: mode & (PERMISSIONS | STICKY), time };
}

/** Takes them from something on disk. */
export function attributesOnDisk({ mode, mtimeMs }: Stats): FileAttributes {
  return {
    mode: mode & (PERMISSIONS | STICKY),
    time: mtimeMs / 1000 + (mtimeMs % 1000 === 0 ? 0 : 5e-7),
  };
}

/** Makes a file that must not exist yet, and gives its descriptor. It has its mode from the start. */
export function createFile(path: DiskPath, { mode }: Pick<FileAttributes, 'mode'>): number {
  return fs.openSync(path, 'wx', mode & PERMISSIONS);
}

/** Must be called after the last write. */
export function finishFile(fd: number, { time }: FileAttributes): void {
  fs.futimesSync(fd, now(), timeArgument(time));
}

/** Sets the time of a symlink itself, or of anything else that is no longer open. */
export function setTime(path: DiskPath, { time }: Pick<FileAttributes, 'time'>): void {
  fs.lutimesSync(path, now(), timeArgument(time));
}

/** Gives the mode to make a folder with: its owner can fill it, and a private one is private at once. */
export function modeWhileFilling(attributes: FileAttributes | undefined): number {
  return attributes === undefined ? PERMISSIONS : (attributes.mode & PERMISSIONS) | OWNER_ALL;
}

/** Must be called when nothing more goes into a folder that was made with the mode `madeWith`. */
export function finishFolder(
  path: DiskPath,
  attributes: FileAttributes,
  madeWith: number,
  disk: DiskTraits,
): void {
  const allowed = disk.allowedMode | STICKY | OWNER_ALL;
  const mode = (attributes.mode | OWNER_ENTERS) & allowed;
  setTime(path, attributes);
  if (mode !== (madeWith & allowed)) fs.chmodSync(path, mode);
}

/** Finds out by making and removing a file in `folder`. `announce` hears its name first. */
export function probeDisk(folder: ByteString, announce: (name: ByteString) => void): DiskTraits {
  const name = `.tarsier-\u00e9${Math.random().toString(36).slice(2)}`;
  const pathOf = (spelling: string): DiskPath => diskPathIn(folder, fromText(spelling));
  announce(fromText(name));
  fs.closeSync(createFile(pathOf(name), { mode: PERMISSIONS }));
  try {
    return {
      allowedMode: fs.lstatSync(pathOf(name)).mode & PERMISSIONS,
      ignoresCase: [name.toUpperCase(), name.normalize('NFD')].some((other) =>
        fs.existsSync(pathOf(other)),
      ),
    };
  } finally {
    fs.unlinkSync(pathOf(name));
  }
}

function now(): number {
  return Date.now() / 1000;
}

/** Node takes a negative number for "now", but a negative string at its word. */
function timeArgument(seconds: number): number | string {
  return seconds < 0 ? String(seconds) : seconds;
}
