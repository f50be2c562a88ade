import path from 'node:path';
import { byteString, type ByteString, fromText } from '../../base/byte-string.js';
import { childOf } from '../../io/disk.js';
import { locationOf, Locator, typedIn } from '../../io/location.js';
import {
  hasParentComponent,
  joined,
  normalised,
  THIS_PLATFORM,
  withSlashes,
} from '../../model/path.js';

/** Names a file or folder to pack, with all beneath it. */
export interface PackItem {
  /**
   * The item is here on disk. The path means what the system means by it, so `link/` is the link's
   * folder.
   */
  readonly source: ByteString;
  /**
   * The item has this path in the archive, with slashes. An empty one puts a folder's contents at
   * the top level.
   */
  readonly name: ByteString;
  /** The item was named in this folder, from which an exclusion such as `../a` starts too. */
  readonly base?: ByteString;
}

/** A path inside `base` is stored relative to it; any other under its last name alone. */
export function itemsUnder(base: string, paths: readonly ByteString[]): PackItem[] {
  const namer = new Namer(fromText(base || '.'));
  return paths.map((given) => namer.itemFor(given));
}

export function itemUnder(base: string, given: string): PackItem {
  return new Namer(fromText(base || '.')).itemFor(fromText(given));
}

class Namer {
  private readonly locator = new Locator();
  private readonly realBase: ByteString;

  constructor(private readonly base: ByteString) {
    this.realBase = locationOf(childOf(base, '.'));
  }

  itemFor(given: ByteString): PackItem {
    const { base } = this;
    const source = typedIn(base, given) || base;
    const typed = withSlashes(given, THIS_PLATFORM);
    const isPlain = path.parse(given).root === '' && !hasParentComponent(typed);
    return { source, name: isPlain ? normalised(typed) : this.nameOf(source), base };
  }

  private nameOf(source: ByteString): ByteString {
    // Only the system knows where `..` leads. The names after the last one stay as they were typed.
    const typed = withSlashes(source, THIS_PLATFORM);
    const [, climb, rest = ''] = /^((?:.*\/)?\.\.)(?:\/(.*))?$/s.exec(typed) ?? [];
    const whole =
      climb === undefined ? source : childOf(this.locator.locate(byteString(climb)), rest);
    const lastName = byteString(path.basename(path.normalize(whole)));
    const typedBase = hasParentComponent(this.base) ? this.realBase : this.base;
    const inside = within(this.realBase, whole) ?? within(typedBase, whole);
    if (inside !== undefined) return inside;

    // The base may be reached by another way, as it is through a shell's `$PWD`.
    const folder = this.locator.locate(byteString(`${path.dirname(path.normalize(whole))}/`));
    const folderInside = within(this.realBase, folder);
    return folderInside === undefined ? lastName : joined(folderInside, lastName);
  }
}

/** Gives the path from `folder` to `inner`, unless that lies outside. */
function within(folder: ByteString, inner: ByteString): ByteString | undefined {
  if (!path.isAbsolute(folder)) return undefined;
  const relative = withSlashes(byteString(path.relative(folder, inner)), THIS_PLATFORM);
  return hasParentComponent(relative) || path.isAbsolute(relative) ? undefined : relative;
}
