import type NodeFs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, sep } from 'node:path';
import {
  byteString,
  type ByteString,
  fromBytes,
  fromText,
  isAscii,
  isValidUtf8,
  toBytes,
  toText,
} from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { SYSTEM } from './platform.js';

/**
 * Offers the file system as it really is. Electron's `node:fs` takes any `*.asar` file for a
 * folder, which an archiver must not, so everything that touches the user's files goes through
 * this.
 */
export const fs = createRequire(import.meta.url)(
  'electron' in process.versions ? 'original-fs' : 'node:fs',
) as typeof NodeFs;

/** Writes all of `bytes`, at `position` or else at the file's current position. */
export function writeFully(fd: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === null ? null : position + done;
    done += fs.writeSync(fd, bytes, done, bytes.length - done, at);
  }
}

/** `node:fs` wants a path in this form. */
export type DiskPath = string | Buffer;

export function toDiskPath(name: ByteString): DiskPath {
  if (isAscii(name)) return name;
  // Node 20 adds the prefix that a long path needs on Windows to a string only.
  return SYSTEM.hasTextNames && isValidUtf8(name) ? toText(name) : toBytes(name);
}

/**
 * Gives the absolute path that the system means by `path`. Node's own `realpathSync` cancels `..`
 * before it follows links, and garbles a working folder whose name is not UTF-8.
 */
export function realPath(path: ByteString): ByteString {
  try {
    return fromBytes(fs.realpathSync.native(toDiskPath(path), 'buffer'));
  } catch (error) {
    // The drivers of some RAM disks and cloud drives on Windows cannot answer.
    if (systemCode(error) !== 'EISDIR' && systemCode(error) !== 'UNKNOWN') throw error;
    return fromText(fs.realpathSync(toDiskPath(path)));
  }
}

export function diskPathIn(folder: ByteString, path: ByteString): DiskPath {
  return toDiskPath(path === '' ? folder : byteString(`${folder}/${path}`));
}

/** These two work on a path of this system, with its own separators. */
export function parentOf(path: ByteString): ByteString {
  return byteString(dirname(path));
}

export function childOf(folder: ByteString, name: string): ByteString {
  // `D:` is the working folder of that drive, and a separator would make it the root.
  const isBareDrive = SYSTEM.hasDriveLetters && /^[a-z]:$/i.test(folder);
  return byteString(folder.endsWith(sep) || isBareDrive ? folder + name : folder + sep + name);
}
