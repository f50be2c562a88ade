import { isUtf8 } from 'node:buffer';
import { quoted } from '../../../shared/visible-text.js';

/**
 * Holds bytes in a string, one character for each. Names in a tar have no encoding, so they stay
 * bytes until they are shown. As strings they can be compared, split and used as keys, and cost far
 * less than a Buffer each.
 */
export type ByteString = string & { readonly byteString: true };

export const NO_NAME = '' as ByteString;

/** Marks a string that is ASCII, or that was cut and joined from other byte strings. */
export function byteString(bytes: string): ByteString {
  return bytes as ByteString;
}

const NOT_ASCII = /[\u0080-\uffff]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

export function fromBytes(bytes: Uint8Array): ByteString {
  return byteString(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1'));
}

export function toBytes(name: ByteString): Buffer {
  return Buffer.from(name, 'latin1');
}

/** Gives the UTF-8 bytes of a text. */
export function fromText(text: string): ByteString {
  return isAscii(text) ? byteString(text) : fromBytes(Buffer.from(text));
}

export function isValidUtf8(name: ByteString): boolean {
  return isAscii(name) || isUtf8(toBytes(name));
}

/**
 * Gives a name as text. A byte that is not part of a UTF-8 character is spelled out, as in
 * `caf\xe9`.
 */
export function toText(name: ByteString): string {
  if (isAscii(name)) return name;
  const bytes = toBytes(name);
  if (isUtf8(bytes)) return bytes.toString();
  return name.replace(
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g,
    (run) => {
      const character = toBytes(byteString(run));
      return isUtf8(character)
        ? character.toString()
        : character.toString('hex').replace(/../g, '\\x$&');
    },
  );
}

/** Gives a name as it stands in a message. */
export function quotedName(name: ByteString): string {
  return quoted(toText(name));
}
