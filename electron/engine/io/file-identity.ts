// This file says whether two paths mean one file, through links or on a disk that ignores case.
import type { BigIntStats } from 'node:fs';
import { type ByteString, fromText } from '../base/byte-string.js';
import { fs, realPath, toDiskPath } from './disk.js';

/** Some drives on Windows give every file the number 0. */
function numberOf({ dev, ino }: BigIntStats): string | undefined {
  return ino === 0n ? undefined : `${dev}:${ino}`;
}

/** Gives a text that is the same for all the paths that lead to one file, if there is such a file. */
export function identityOf(file: string): string | undefined {
  if (!fs.existsSync(file)) return undefined;
  return numberOf(fs.statSync(file, { bigint: true })) ?? realPath(fromText(file));
}

/** Says whether two paths lead to one file. They do not if either leads to none. */
export function isSameFile(one: string, other: string): boolean {
  const identity = identityOf(one);
  return identity !== undefined && identity === identityOf(other);
}

/** Says whether two paths surely name one thing, as `Proj` and `proj` may. It follows no last link. */
export function isSameItem(one: ByteString, other: ByteString): boolean {
  const [first, second] = [one, other].map((path) => {
    const stats = fs.lstatSync(toDiskPath(path), { bigint: true, throwIfNoEntry: false });
    return stats && numberOf(stats);
  });
  return first !== undefined && first === second;
}
