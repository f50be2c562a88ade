import { isUtf8 } from 'node:buffer';
import { quoted } from '../../../shared/visible-text.js';
import { TarsierError } from '../error.js';

/**
 * Bytes held in a string, one character for each. Names in a tar have no encoding, so they stay
 * bytes until they are shown. As strings they can be compared, split and used as keys, and cost
 * far less than a Buffer each.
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

/** The UTF-8 bytes of a text. */
export function fromText(text: string): ByteString {
  return isAscii(text) ? byteString(text) : fromBytes(Buffer.from(text));
}

export function isValidUtf8(name: ByteString): boolean {
  return isAscii(name) || isUtf8(toBytes(name));
}

/** A name as text. A byte that is not part of a UTF-8 character is spelled out, as in `caf\xe9`. */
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

const SPELLED_CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };

/** The name that a listing spells like this, with `\n`, `\xe9` and `\u202e` for what it cannot show. */
export function unspelled(listed: ByteString): ByteString {
  return byteString(
    listed.replace(/\\([tnr]|x[\da-f]{2}|u[\da-f]{4})/g, (_, escape: string) => {
      const character = String.fromCharCode(parseInt(escape.slice(1), 16));
      return SPELLED_CONTROLS[escape] ?? (escape.startsWith('x') ? character : fromText(character));
    }),
  );
}

/** A name as it stands in a message. */
export function quotedName(name: ByteString): string {
  return quoted(toText(name));
}

/** A path as `node:fs` wants it. */
export function toDiskPath(name: ByteString): string | Buffer {
  return isAscii(name) ? name : toBytes(name);
}

/** At most `length` bytes of a name, without cutting a UTF-8 character in two. */
export function truncated(name: ByteString, length: number): ByteString {
  let end = length;
  while (end > length - 3 && (name.charCodeAt(end) & 0xc0) === 0x80) end--;
  return byteString(name.slice(0, Math.max(end, 0)));
}

export function withoutTrailingSlashes(name: ByteString): ByteString {
  let end = name.length;
  while (name.charCodeAt(end - 1) === 0x2f) end--;
  return end === name.length ? name : byteString(name.slice(0, end));
}

/** What a C program would make of the bytes: everything before the first NUL. */
export function beforeNul(bytes: ByteString): ByteString {
  const end = bytes.indexOf('\0');
  return end < 0 ? bytes : byteString(bytes.slice(0, end));
}

/** Turns a name in some legacy encoding into UTF-8. */
export type Recoder = (name: ByteString) => ByteString;

/** A name that makes no sense in `encoding` keeps its bytes, so that nothing is lost. */
export async function recoderFor(encoding: string): Promise<Recoder> {
  const { default: iconv } = await import('iconv-lite');
  const probe = 'a/+.0';
  if (!iconv.encodingExists(encoding) || iconv.decode(Buffer.from(probe), encoding) !== probe) {
    throw new TarsierError(
      'invalid-argument',
      `${quoted(encoding)} is not an encoding for names; try GBK, Shift-JIS, KOI8-R or Latin-1.`,
    );
  }
  return (name) => {
    if (isAscii(name)) return name;
    const text = iconv.decode(toBytes(name), encoding, { stripBOM: false });
    return text.includes('\ufffd') ? name : fromText(text);
  };
}

/** The way back from `recoderFor`, which must have accepted `encoding`. */
export async function encoderFor(encoding: string): Promise<Recoder> {
  const { default: iconv } = await import('iconv-lite');
  return (name) => {
    if (isAscii(name) || !isValidUtf8(name)) return name;
    const bytes = iconv.encode(toText(name), encoding);
    if (iconv.decode(bytes, encoding) === toText(name)) return fromBytes(bytes);
    throw new TarsierError(
      'cannot-encode',
      `${quotedName(name)} cannot be written in ${encoding}.`,
    );
  };
}
