// Every extraction fills a folder that was empty. Where that folder was only a wrapper, this takes
// the one item out of it afterwards, so that `pkg.tar` gives `pkg` and not `pkg/pkg`.
import path from 'node:path';
import type { Notice } from '../../../../shared/notice.js';
import {
  byteString,
  type ByteString,
  fromText,
  isValidUtf8,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import { causeOf, diskError, systemCode } from '../../base/error.js';
import { loneName } from '../../checks/tarbomb.js';
import { attributesOnDisk, finishPath } from '../../io/attributes.js';
import { childOf, diskPathIn, fs, parentOf, toDiskPath } from '../../io/disk.js';
import { whenNotInUse } from '../../io/platform.js';
import type { Destination } from './destination.js';
import { freeFileName, freeName, interimName } from './free-names.js';

type Notify = (notice: Notice) => void;

/**
 * Says whether a symlink would point outside `root` once that is lifted, under its name or another.
 */
type AnyLinkLeaves = (root: ByteString, keepsName: boolean) => Promise<boolean>;

const OWNER_WRITES = 0o200;

/** Ends an extraction that succeeded, and gives the path of what it made. */
export async function unwrap(
  destination: Destination,
  wrapper: ByteString,
  anyLinkLeaves: AnyLinkLeaves,
  notify: Notify,
): Promise<ByteString> {
  if ('into' in destination) return wrapper;
  return movingOut(wrapper, async () => {
    if ('asFile' in destination)
      return liftFile(wrapper, fromText(path.basename(destination.asFile)), notify);
    // A folder that was named for the archive must not swallow the name of a root found later.
    if ('asFolder' in destination && destination.root === undefined) return wrapper;
    const root = singleRoot(wrapper);
    if (root === undefined) return wrapper;
    const name =
      'asFolder' in destination
        ? nameOf(wrapper)
        : freeName(parentOf(wrapper), root, nameOf(wrapper));
    if (!(await anyLinkLeaves(root, name === root))) return liftRoot(wrapper, root, name, notify);
    const message =
      'A link in this folder points to its parent, so it stays inside a folder of its own.';
    notify({ kind: 'note', path: toText(root), message });
    return wrapper;
  });
}

/**
 * Does as `unwrap` for an unfinished extraction whose files are kept, and that has made no
 * symlinks. Only the `root` that was foreseen is lifted: any other may be just the first of
 * several.
 */
export function unwrapKept(wrapper: ByteString, root: string | undefined): Promise<void> {
  return movingOut(wrapper, async () => {
    const found = singleRoot(wrapper);
    if (found === undefined || toText(found) !== root) return;
    await liftRoot(wrapper, found, nameOf(wrapper), () => undefined);
  });
}

function movingOut<Result>(wrapper: ByteString, move: () => Promise<Result>): Promise<Result> {
  return move().catch((error: unknown) => {
    throw diskError(error, `move what was extracted out of ${quotedName(wrapper)}`);
  });
}

/** Gives the one folder that `wrapper` holds, not counting its macOS companions. */
function singleRoot(wrapper: ByteString): ByteString | undefined {
  const root = loneName(namesIn(wrapper));
  // A name that is not text could not be told to the user, or handed to a file manager.
  if (root === undefined || !isValidUtf8(root)) return undefined;
  return fs.lstatSync(diskPathIn(wrapper, root)).isDirectory() ? root : undefined;
}

/**
 * Puts the folder `root` in the place of the `wrapper` around it, as `newName`, and says where it
 * now is.
 */
async function liftRoot(
  wrapper: ByteString,
  root: ByteString,
  newName: ByteString,
  notify: Notify,
): Promise<ByteString> {
  const parent = parentOf(wrapper);
  const inner = childOf(wrapper, root);
  const companions = namesIn(wrapper).filter((name) => name !== root);
  if (companions.some((name) => fs.lstatSync(diskPathIn(inner, name), { throwIfNoEntry: false })))
    return wrapper;

  const stats = fs.lstatSync(toDiskPath(inner));
  // Moving a folder to another parent needs leave to write to it.
  const isLocked = (stats.mode & OWNER_WRITES) === 0;
  if (isLocked) fs.chmodSync(toDiskPath(inner), stats.mode | OWNER_WRITES);
  // The entry `./` may have made the wrapper read-only too.
  if ((fs.lstatSync(toDiskPath(wrapper)).mode & OWNER_WRITES) === 0)
    fs.chmodSync(toDiskPath(wrapper), 0o700);

  // The wrapper may have the very name that the root wants.
  const aside = childOf(parent, interimName(parent, nameOf(wrapper)));
  let place = inner;
  try {
    place = await move(inner, aside);
    for (const name of companions) {
      await move(childOf(wrapper, name), childOf(aside, name));
      const message = 'This macOS metadata lay beside the top-level folder, and was put inside it.';
      notify({ kind: 'note', path: toText(name), message });
    }
    await whenNotInUse(() => fs.rmdirSync(toDiskPath(wrapper)));
    place = await move(aside, childOf(parent, newName));
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    const message = `Everything was extracted, but the folder could not be moved into place (${causeOf(error)}), so it is at ${quotedName(place)}.`;
    notify({ kind: 'renamed', path: toText(root), newPath: toText(place), message });
  }
  if (companions.length > 0) finishPath(toDiskPath(place), attributesOnDisk(stats), []);
  if (isLocked) fs.chmodSync(toDiskPath(place), stats.mode);
  return place === inner ? wrapper : place;
}

/** Where the file was left out, this gives the folder that it would have been in. */
async function liftFile(
  wrapper: ByteString,
  wanted: ByteString,
  notify: Notify,
): Promise<ByteString> {
  const parent = parentOf(wrapper);
  const [only, ...others] = namesIn(wrapper);
  if (only === undefined) {
    fs.rmdirSync(toDiskPath(wrapper));
    return parent;
  }
  const inner = childOf(wrapper, only);
  if (others.length > 0 || fs.lstatSync(toDiskPath(inner)).isDirectory()) return wrapper;

  // The start of a damaged file must not pass for the whole.
  const isPartial = only.endsWith('.partial') && !wanted.endsWith('.partial');
  const name = freeFileName(parent, isPartial ? byteString(`${wanted}.partial`) : wanted);
  const lifted = childOf(parent, name);
  // A rename replaces what it finds, so it must find a file of ours.
  fs.writeFileSync(toDiskPath(lifted), '', { flag: 'wx' });
  await move(inner, lifted).catch((error: unknown) => {
    fs.unlinkSync(toDiskPath(lifted));
    throw error;
  });
  await whenNotInUse(() => fs.rmdirSync(toDiskPath(wrapper)));
  if (name !== wanted && !isPartial) {
    const message = `Something took this name meanwhile, so the file is called ${quotedName(name)}.`;
    notify({ kind: 'renamed', path: toText(wanted), newPath: toText(name), message });
  }
  return lifted;
}

async function move(from: ByteString, to: ByteString): Promise<ByteString> {
  await whenNotInUse(() => fs.renameSync(toDiskPath(from), toDiskPath(to)));
  return to;
}

function namesIn(folder: ByteString): ByteString[] {
  return fs.readdirSync(toDiskPath(folder), 'latin1').map(byteString);
}

function nameOf(folder: ByteString): ByteString {
  return byteString(path.basename(folder));
}
