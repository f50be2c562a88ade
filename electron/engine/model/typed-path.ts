// A path that a person types may be spelled otherwise than the entry that they mean.
import {
  byteString,
  type ByteString,
  fromText,
  isAscii,
  isValidUtf8,
  toText,
} from '../base/byte-string.js';
import { unspelled } from './name.js';
import { normalised, THIS_PLATFORM, withSlashes } from './path.js';
import { ROOT } from './path-tree.js';

export interface NamedNodes {
  findChild(parent: number, name: ByteString): number | undefined;
}

/**
 * Gives a name with its accents composed, as keyboards type them, or decomposed, as macOS has
 * stored them.
 */
export function otherAccentForms(name: ByteString): ByteString[] {
  if (isAscii(name) || !isValidUtf8(name)) return [];
  const forms = ['NFC', 'NFD'].map((form) => fromText(toText(name).normalize(form)));
  return [...new Set(forms)].filter((form) => form !== name);
}

/**
 * Gives the other ways to read a typed name. One that cannot be typed is given as a listing spells
 * it.
 */
function otherSpellings(name: ByteString): ByteString[] {
  const bytes = unspelled(name);
  return [...(bytes === name ? [] : [bytes]), ...otherAccentForms(bytes)];
}

/** Says whether a typed path may mean an entry that is spelled otherwise. */
export function hasOtherSpellings(path: ByteString): boolean {
  return otherSpellings(path).length > 0 || withSlashes(path, THIS_PLATFORM) !== path;
}

/**
 * Spells a normalised path as the tree does. A name that the tree lacks is changed only where
 * exactly one of its other spellings is there. On Windows, backslashes part the names, unless the
 * tree has the path with them.
 */
export function storedSpelling(
  tree: NamedNodes,
  path: ByteString,
  spellingsOf = otherSpellings,
): ByteString {
  const asTyped = respelled(tree, path, spellingsOf);
  const slashed = withSlashes(path, THIS_PLATFORM);
  if (asTyped.isFound || slashed === path) return asTyped.path;
  return respelled(tree, normalised(slashed), spellingsOf).path;
}

function respelled(
  tree: NamedNodes,
  path: ByteString,
  spellingsOf: typeof otherSpellings,
): { path: ByteString; isFound: boolean } {
  let folder = ROOT as number | undefined;
  const names = path.split('/').map((typed) => {
    const [parent, name] = [folder, byteString(typed)];
    if (parent === undefined) return name;
    const isThere = (spelling: ByteString): boolean =>
      tree.findChild(parent, spelling) !== undefined;
    const [only = name, another] = isThere(name) ? [] : spellingsOf(name).filter(isThere);
    const meant = another === undefined ? only : name;
    folder = tree.findChild(parent, meant);
    return meant;
  });
  return { path: byteString(names.join('/')), isFound: folder !== undefined };
}
