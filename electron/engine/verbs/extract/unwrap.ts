// Every extraction fills a folder that was empty. Where that folder was only a wrapper, this takes
// the one item out of it afterwards, so that `pkg.tar` gives `pkg` and not `pkg/pkg`.
import path from 'node:path';
import type { Notice } from '../../../../shared/notice.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, type ByteString, fromText, toText } from '../../base/byte-string.js';
import { diskError } from '../../base/error.js';
import { diskPathIn, fs } from '../../io/disk.js';
import { type Destination, freeFileName, freeName, liftRoot, singleRoot } from './destination.js';

type Notify = (notice: Notice) => void;

/** Says whether a symlink would point outside `root` once that is lifted, under its name or another. */
type AnyLinkLeaves = (root: ByteString, keepsName: boolean) => boolean;

/** Ends an extraction that succeeded, and gives the path of what it made. */
export function unwrap(
  destination: Destination,
  wrapper: string,
  anyLinkLeaves: AnyLinkLeaves,
  notify: Notify,
): string {
  if ('into' in destination) return wrapper;
  return movingOut(wrapper, () => {
    if ('asFile' in destination)
      return liftFile(wrapper, path.basename(destination.asFile), notify);
    // A folder that was named for the archive must not swallow the name of a root found later.
    if ('asFolder' in destination && destination.root === undefined) return wrapper;
    const root = singleRoot(wrapper);
    if (root === undefined) return wrapper;
    const name =
      'asFolder' in destination
        ? path.basename(wrapper)
        : freeName(path.dirname(wrapper), toText(root), wrapper);
    if (!anyLinkLeaves(root, name === toText(root))) return liftRoot(wrapper, root, name, notify);
    const message =
      'A link in this folder points to its parent, so it stays inside a folder of its own.';
    notify({ kind: 'note', path: toText(root), message });
    return wrapper;
  });
}

/**
 * Does the same for an unfinished extraction whose files are kept, and that has made no symlinks.
 * Only the `root` that was foreseen is lifted: any other may be just the first of several.
 */
export function unwrapKept(wrapper: string, root: string | undefined): void {
  movingOut(wrapper, () => {
    const found = singleRoot(wrapper);
    if (found === undefined || toText(found) !== root) return;
    liftRoot(wrapper, found, path.basename(wrapper), () => undefined);
  });
}

function movingOut<Result>(wrapper: string, move: () => Result): Result {
  try {
    return move();
  } catch (error) {
    throw diskError(error, `move what was extracted out of ${quoted(wrapper)}`);
  }
}

/** Where the file was left out, this gives the folder that it would have been in. */
function liftFile(wrapper: string, wanted: string, notify: Notify): string {
  const parent = path.dirname(wrapper);
  const [only, ...others] = fs.readdirSync(wrapper, 'latin1').map(byteString);
  if (only === undefined) {
    fs.rmdirSync(wrapper);
    return parent;
  }
  const inner = diskPathIn(fromText(wrapper), only);
  if (others.length > 0 || fs.lstatSync(inner).isDirectory()) return wrapper;

  // The start of a damaged file must not pass for the whole.
  const isPartial = only.endsWith('.partial') && !wanted.endsWith('.partial');
  const name = freeFileName(parent, isPartial ? `${wanted}.partial` : wanted);
  const lifted = path.join(parent, name);
  // A rename replaces what it finds, so it must find a file of ours.
  fs.writeFileSync(lifted, '', { flag: 'wx' });
  fs.renameSync(inner, lifted);
  fs.rmdirSync(wrapper);
  if (name !== wanted && !isPartial) {
    const message = `Something took this name meanwhile, so the file is called ${quoted(name)}.`;
    notify({ kind: 'renamed', path: wanted, newPath: name, message });
  }
  return lifted;
}
