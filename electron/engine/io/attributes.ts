// Only this file gives a new file, folder or link its mode, time, owner and extended attributes. A
// disk or a user that cannot set one of them is no reason to stop: the caller is told what failed.
import type { Stats } from 'node:fs';
import type { ByteString } from '../base/byte-string.js';
import { causeOf, systemCode } from '../base/error.js';
import { type DiskPath, fs } from './disk.js';
import { setDownloadMark } from './download-mark.js';
import { type PreciseTime, setPreciseTime } from './unix-calls.js';
import { ACCESS_ACL, removeXattr, setXattr } from './xattrs.js';

export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

/** All of this is plain data, so that another thread can write the file. */
export interface FileAttributes {
  /** The file is made with this mode, under the umask. */
  readonly mode: number;
  /** The file last changed at this time, in seconds since 1970. */
  readonly time: number;
  /** Holds the same time, where microseconds are too coarse. */
  readonly preciseTime?: PreciseTime | undefined;
  /** The file is given these once it is whole. Until then `mode` keeps it private. */
  readonly exact?: ExactAttributes | undefined;
  /** Holds the system's mark for a download. */
  readonly mark?: ByteString | undefined;
}

export interface ExactAttributes {
  /** The mode ignores the umask, and includes the setuid and setgid bits. A symlink has none. */
  readonly mode: number | undefined;
  /** It is undefined where the owner of a new file is the right one. */
  readonly owner: Owner | undefined;
  readonly xattrs: ReadonlyMap<ByteString, ByteString>;
  /**
   * The ACLs are filed under the names of their attributes. An undefined one may be inherited, and
   * is removed.
   */
  readonly acls: ReadonlyMap<ByteString, ByteString | undefined>;
}

export type AttributeKind = 'time' | 'mode' | 'owner' | 'setuid' | 'xattr' | 'acl' | 'mark';

/** Describes an attribute that could not be set. The cause is the end of a sentence. */
export interface Refusal {
  readonly kind: AttributeKind;
  readonly cause: string;
}

export const PERMISSIONS = 0o777;
export const STICKY = 0o1000;
export const SET_IDS = 0o6000;
export const OWNER_ALL = 0o700;
const OWNER_ENTERS = 0o500;
const OWNER_WRITES = 0o200;
/** This is JavaScript's own range of dates. File systems clamp further by themselves. */
const FURTHEST_SECONDS = 8.64e12;
export const NO_OWNER = 'they are unsafe without the right owner';
export const NOT_KEPT = 'this disk does not keep them';

/**
 * Takes the attributes from an entry. Node cuts a time to microseconds, so it aims at the middle of
 * one.
 */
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

/** Takes the attributes from something on disk. */
export function attributesOnDisk({ mode, mtimeMs }: Stats): FileAttributes {
  return {
    mode: mode & (PERMISSIONS | STICKY),
    time: mtimeMs / 1000 + (mtimeMs % 1000 === 0 ? 0 : 5e-7),
  };
}

/** Says whether there is more to them than a mode and a time. */
export function isDetailed({ preciseTime, exact, mark }: FileAttributes): boolean {
  return preciseTime !== undefined || exact !== undefined || mark !== undefined;
}

/** Makes a file that must not exist yet, and gives its descriptor. */
export function createFile(
  path: DiskPath,
  { mode, mark }: Pick<FileAttributes, 'mode' | 'mark'>,
): number {
  // A read-only file cannot be marked.
  return fs.openSync(path, 'wx', (mark === undefined ? mode : mode | OWNER_WRITES) & PERMISSIONS);
}

/**
 * Gives a file its attributes, after the last write. It adds what it could not set to `refusals`.
 */
export function finishFile(
  fd: number,
  path: DiskPath,
  attributes: FileAttributes,
  refusals: Refusal[],
): void {
  const { mode, time, preciseTime, exact, mark } = attributes;
  if (mark !== undefined) {
    attempt('mark', refusals, () => setDownloadMark(path, mark));
    if ((mode & OWNER_WRITES) === 0)
      setMode(path, fs.fstatSync(fd).mode & PERMISSIONS & ~OWNER_WRITES, refusals);
  }
  if (exact !== undefined) setExact(path, exact, refusals);
  attempt('time', refusals, () => {
    if (preciseTime === undefined) fs.futimesSync(fd, now(), timeArgument(time));
    else setPreciseTime(fd, preciseTime);
  });
}

/** Does as `finishFile` for a folder that is full, a symlink itself, a pipe or a device. */
export function finishPath(path: DiskPath, attributes: FileAttributes, refusals: Refusal[]): void {
  const { time, preciseTime, exact, mark } = attributes;
  if (mark !== undefined) attempt('mark', refusals, () => setDownloadMark(path, mark));
  if (exact !== undefined) setExact(path, exact, refusals);
  attempt('time', refusals, () => {
    if (preciseTime === undefined) fs.lutimesSync(path, now(), timeArgument(time));
    else setPreciseTime(path, preciseTime);
  });
}

/**
 * Gives the mode to make a folder with: its owner can fill it, and a private one is private at
 * once.
 */
export function modeWhileFilling({ mode }: Pick<FileAttributes, 'mode'>): number {
  return (mode & PERMISSIONS) | OWNER_ALL;
}

/**
 * Gives the mode that a folder ends with, unless it has exact attributes. Its owner can enter it.
 */
export function usualFolderMode(mode: number, allowedMode: number): number {
  return (mode | OWNER_ENTERS) & (allowedMode | STICKY | OWNER_ALL);
}

export function setMode(path: DiskPath, mode: number, refusals: Refusal[]): void {
  attempt('mode', refusals, () => fs.chmodSync(path, mode));
}

/**
 * The order matters. A change of owner clears setuid bits and capabilities, so it comes first.
 * Attributes need leave to write, so they come before the mode. Under an ACL the mode's group bits
 * are only an upper limit, so they are left to the ACL, and stay clear if that is refused.
 */
function setExact(path: DiskPath, exact: ExactAttributes, refusals: Refusal[]): void {
  const { owner, xattrs, acls } = exact;
  const hasOwner = owner === undefined || setOwner(path, owner, refusals);
  for (const [name, value] of xattrs) attempt('xattr', refusals, () => setXattr(path, name, value));
  if (exact.mode === undefined) return;

  let { mode } = exact;
  if (!hasOwner && (mode & SET_IDS) !== 0 && !fs.lstatSync(path).isDirectory()) {
    // The program would run with the rights of whoever extracted it.
    refusals.push({ kind: 'setuid', cause: NO_OWNER });
    mode &= ~SET_IDS;
  }
  for (const [name, value] of acls) {
    if (value === undefined) attempt('acl', refusals, () => removeInherited(path, name));
  }
  if (acls.get(ACCESS_ACL) !== undefined) mode &= ~0o077;
  const isSet = attempt('mode', refusals, () => fs.chmodSync(path, mode));
  // The system may drop the special bits in silence.
  if (isSet && mode > PERMISSIONS && (fs.lstatSync(path).mode & 0o7777) !== mode)
    refusals.push({ kind: 'mode', cause: NOT_KEPT });
  for (const [name, value] of acls) {
    if (value !== undefined) attempt('acl', refusals, () => setXattr(path, name, value));
  }
}

function setOwner(path: DiskPath, { uid, gid }: Owner, refusals: Refusal[]): boolean {
  if (!attempt('owner', refusals, () => fs.lchownSync(path, uid, gid))) {
    // Anyone may give a file to a group of their own.
    attempt('owner', [], () => fs.lchownSync(path, -1, gid));
    return false;
  }
  const stats = fs.lstatSync(path);
  if (stats.uid === uid && stats.gid === gid) return true;
  refusals.push({ kind: 'owner', cause: NOT_KEPT });
  return false;
}

function removeInherited(path: DiskPath, name: ByteString): void {
  try {
    removeXattr(path, name);
  } catch (error) {
    if (systemCode(error) !== 'ENODATA') throw error;
  }
}

/** These say that the disk has failed, and not that it lacks a feature. */
const FAILURES = new Set(['EIO', 'EROFS', 'EDQUOT', 'ESTALE']);

function attempt(kind: AttributeKind, refusals: Refusal[], set: () => void): boolean {
  try {
    set();
    return true;
  } catch (error) {
    const code = systemCode(error);
    if (code === undefined || FAILURES.has(code)) throw error;
    const isUnsupported = code === 'ENOTSUP' || code === 'ENOSYS';
    refusals.push({ kind, cause: isUnsupported ? NOT_KEPT : causeOf(error) });
    return false;
  }
}

function now(): number {
  return Date.now() / 1000;
}

/** Node takes a negative number for "now", but a negative string at its word. */
function timeArgument(seconds: number): number | string {
  return seconds < 0 ? String(seconds) : seconds;
}
