import type NodeFs from 'node:fs';
import { createRequire } from 'node:module';
import { byteString, type ByteString, isAscii, toBytes } from '../base/byte-string.js';

/**
 * The file system as it really is. Electron's `node:fs` takes any `*.asar` file for a folder,
 * which an archiver must not, so everything that touches the user's files goes through this.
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

/** A path as `node:fs` wants it. */
export type DiskPath = string | Buffer;

export function toDiskPath(name: ByteString): DiskPath {
  return isAscii(name) ? name : toBytes(name);
}

export function diskPathIn(folder: ByteString, path: ByteString): DiskPath {
  return toDiskPath(path === '' ? folder : byteString(`${folder}/${path}`));
}
