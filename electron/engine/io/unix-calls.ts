// Makes pipes and devices, and sets times to the nanosecond. Node can do none of these.
import type { DiskPath } from './disk.js';
import { SYSTEM } from './platform.js';
import { cString, systemCall } from './system-calls.js';

export interface PreciseTime {
  readonly seconds: number;
  readonly nanos: number;
}

export interface Device {
  readonly isBlock: boolean;
  readonly major: number;
  readonly minor: number;
}

const IS_BSD = SYSTEM.cLibrary === 'bsd';
const AT_FDCWD = IS_BSD ? -2 : -100;
const AT_SYMLINK_NOFOLLOW = IS_BSD ? 0x20 : 0x100;
const UTIME_NOW = IS_BSD ? -1 : 2 ** 30 - 1;
const S_IFCHR = 0o020000;
const S_IFBLK = 0o060000;
const DEVICE_LIMITS = IS_BSD
  ? { major: 2 ** 7, minor: 2 ** 24 }
  : { major: 2 ** 12, minor: 2 ** 20 };

const mkfifo = systemCall('int mkfifo(void *path, unsigned int mode)');
const mknod = systemCall(
  `int mknod(void *path, unsigned int mode, uint${IS_BSD ? 32 : 64}_t device)`,
);
const futimens = systemCall('int futimens(int fd, void *times)');
const utimensat = systemCall('int utimensat(int folder, void *path, void *times, int flags)');

/** These are two `timespec`s: the time of the last access, and that of the last change. */
const times = SYSTEM.wordBytes === 8 ? new BigInt64Array(4) : new Int32Array(4);
const timesAsBytes = Buffer.from(times.buffer);

export function makePipe(path: DiskPath, mode: number): void {
  mkfifo(cString(path), mode);
}

/** Says whether this system has such numbers. Larger ones would name another device. */
export function isPossibleDevice({ major, minor }: Device): boolean {
  return major >= 0 && minor >= 0 && major < DEVICE_LIMITS.major && minor < DEVICE_LIMITS.minor;
}

export function makeDevice(path: DiskPath, mode: number, { isBlock, major, minor }: Device): void {
  const number = IS_BSD
    ? major * 2 ** 24 + minor
    : (minor >> 8) * 2 ** 20 + major * 2 ** 8 + (minor & 0xff);
  mknod(cString(path), mode | (isBlock ? S_IFBLK : S_IFCHR), number);
}

/** Sets the time of an open file, or of a path without following it. */
export function setPreciseTime(file: number | DiskPath, { seconds, nanos }: PreciseTime): void {
  const values = [0, UTIME_NOW, seconds, nanos];
  if (times instanceof BigInt64Array) times.set(values.map(BigInt));
  else times.set(values);
  if (typeof file === 'number') futimens(file, timesAsBytes);
  else utimensat(AT_FDCWD, cString(file), timesAsBytes, AT_SYMLINK_NOFOLLOW);
}
