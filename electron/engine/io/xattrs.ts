// Reads and writes extended attributes, never through a symlink. On Linux they include ACLs.
import { byteString, type ByteString, fromBytes, toBytes } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import type { DiskPath } from './disk.js';
import { SYSTEM } from './platform.js';
import { cString, systemCall } from './system-calls.js';

export const ACCESS_ACL = byteString('system.posix_acl_access');

/** Linux allows no more for one value, nor for one file's list of names. */
const USUAL_BYTES = 64 * 1024;
const NO_FOLLOW = 1;
const IS_MAC = SYSTEM.cLibrary === 'bsd';

const list = systemCall(
  IS_MAC
    ? 'intptr_t listxattr(void *path, void *names, size_t size, int options)'
    : 'intptr_t llistxattr(void *path, void *names, size_t size)',
);
const get = systemCall(
  IS_MAC
    ? 'intptr_t getxattr(void *path, void *name, void *value, size_t size, uint32_t at, int options)'
    : 'intptr_t lgetxattr(void *path, void *name, void *value, size_t size)',
);
const set = systemCall(
  IS_MAC
    ? 'int setxattr(void *path, void *name, void *value, size_t size, uint32_t at, int options)'
    : 'int lsetxattr(void *path, void *name, void *value, size_t size, int flags)',
);
const remove = systemCall(
  IS_MAC
    ? 'int removexattr(void *path, void *name, int options)'
    : 'int lremovexattr(void *path, void *name)',
);

let scratch: Buffer | undefined;

/** Has `call` fill a buffer, which is first asked for its size if the usual one is too small. */
function filled(call: (into: Buffer | null, size: number) => number): ByteString {
  scratch ??= Buffer.allocUnsafeSlow(USUAL_BYTES);
  try {
    return fromBytes(scratch.subarray(0, call(scratch, scratch.length)));
  } catch (error) {
    if (systemCode(error) !== 'ERANGE') throw error;
    const large = Buffer.allocUnsafe(call(null, 0));
    return fromBytes(large.subarray(0, call(large, large.length)));
  }
}

/** A disk that has no extended attributes gives none. */
export function listXattrs(path: DiskPath): ByteString[] {
  try {
    const names = filled((into, size) =>
      list(cString(path), into, size, ...(IS_MAC ? [NO_FOLLOW] : [])),
    );
    return names.split('\0').slice(0, -1).map(byteString);
  } catch (error) {
    if (systemCode(error) === 'ENOTSUP' || systemCode(error) === 'ENOSYS') return [];
    throw error;
  }
}

export function getXattr(path: DiskPath, name: ByteString): ByteString {
  const rest = IS_MAC ? [0, NO_FOLLOW] : [];
  return filled((into, size) => get(cString(path), cString(toBytes(name)), into, size, ...rest));
}

export function setXattr(path: DiskPath, name: ByteString, value: ByteString): void {
  const rest = IS_MAC ? [0, NO_FOLLOW] : [0];
  set(cString(path), cString(toBytes(name)), cString(toBytes(value)), value.length, ...rest);
}

export function removeXattr(path: DiskPath, name: ByteString): void {
  remove(cString(path), cString(toBytes(name)), ...(IS_MAC ? [NO_FOLLOW] : []));
}

/** Gives all of a file's attributes. One that is removed meanwhile is passed over. */
export function readXattrs(path: DiskPath): Map<ByteString, ByteString> {
  const xattrs = new Map<ByteString, ByteString>();
  for (const name of listXattrs(path)) {
    try {
      xattrs.set(name, getXattr(path, name));
    } catch (error) {
      if (listXattrs(path).includes(name)) throw error;
    }
  }
  return xattrs;
}
