// Finds names that nothing in a folder has yet. Paths are absolute.
import { byteString, type ByteString } from '../../base/byte-string.js';
import { diskPathIn, fs, toDiskPath } from '../../io/disk.js';
import { truncated } from '../../model/name.js';
import { folded, NAME_BYTES, numbered } from '../../model/path.js';

/**
 * Gives `name` if nothing in `parent` has it but the folder `ours`, or else `name (2)`, `name (3)`…
 */
export function freeName(parent: ByteString, name: ByteString, ours?: ByteString): ByteString {
  for (let number = 1; ; number++) {
    const ending = ` (${number})`;
    const candidate =
      number === 1 ? name : byteString(truncated(name, NAME_BYTES - ending.length) + ending);
    if (candidate === ours || !isTaken(parent, candidate)) return candidate;
    // A disk that ignores case finds our `Proj` under `proj`, which it does not list.
    const isLikeOurs = ours !== undefined && folded(candidate) === folded(ours);
    if (isLikeOurs && !fs.readdirSync(toDiskPath(parent), 'latin1').includes(candidate))
      return candidate;
  }
}

/** Numbers a file as `freeName` does a folder, but before its extension: `notes (2).txt`. */
export function freeFileName(
  parent: ByteString,
  name: ByteString,
  isInUse = (other: ByteString): boolean => isTaken(parent, other),
): ByteString {
  for (let number = 1; ; number++) {
    if (!isInUse(numbered(name, number))) return numbered(name, number);
  }
}

/** Gives a name for a folder that stands in for `name` until the extraction ends. */
export function interimName(parent: ByteString, name: ByteString): ByteString {
  return freeName(parent, byteString(`${truncated(name, 100)}.extracting`));
}

function isTaken(parent: ByteString, name: ByteString): boolean {
  return fs.lstatSync(diskPathIn(parent, name), { throwIfNoEntry: false }) !== undefined;
}
