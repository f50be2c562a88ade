import { byteString, type ByteString, isValidUtf8, toText } from '../base/byte-string.js';

/** Printable ASCII and every byte above it are allowed, but for these. */
const FORBIDDEN = /[<>:"\\|?*]|[^ -\xff]/;
const LONGEST_NAME = 255;
const TRAILING = /[. ]$/;
/**
 * Matches the names of devices, with any extension. The bytes in the last group are the
 * superscripts ¹, ² and ³.
 */
const RESERVED =
  /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)(?:[1-9]|\xc2[\xb9\xb2\xb3]))(?= *(?:\.|$))/i;

/** Says why Windows refuses one component of a path, as the end of "Windows does not allow …". */
export function windowsObjection(name: ByteString): string | undefined {
  if (name === '..') return undefined;
  const character = FORBIDDEN.exec(name)?.[0];
  if (character !== undefined)
    return `${character < ' ' ? 'a control character' : `“${character}”`} in a name`;
  if (TRAILING.test(name)) return 'a name that ends with a dot or a space';
  const device = RESERVED.exec(name)?.[0];
  return device === undefined
    ? undefined
    : `the name “${toText(byteString(device))}”, which it keeps for a device`;
}

/** Gives what else Windows holds against a name, in the same words. Its names are UTF-16. */
export function unfitForWindows(name: ByteString): string | undefined {
  if (!isValidUtf8(name)) return 'a name that is not Unicode text';
  return toText(name).length > LONGEST_NAME
    ? `a name of more than ${LONGEST_NAME} characters`
    : undefined;
}

/** Spells each byte outside ASCII as `%E9`. */
export function asciiName(name: ByteString): ByteString {
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  return byteString(name.replace(/[\x80-\xff]/g, escape));
}

/**
 * Gives the nearest name that every common file system accepts. Bytes that are not UTF-8 become
 * `%E9`.
 */
export function acceptableName(name: ByteString): ByteString {
  const text = isValidUtf8(name) ? name : asciiName(name);
  return byteString(
    text.replace(new RegExp(FORBIDDEN, 'g'), '_').replace(TRAILING, '_').replace(RESERVED, '$&_'),
  );
}
