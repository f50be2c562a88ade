// This file turns the bytes of a name into other bytes: unescaped, cut short, or in another
// encoding.
import { quoted } from '../../../shared/visible-text.js';
import {
  byteString,
  type ByteString,
  fromBytes,
  fromText,
  isAscii,
  isValidUtf8,
  quotedName,
  toBytes,
  toText,
} from '../base/byte-string.js';
import { TarsierError } from '../base/error.js';

const SPELLED_CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };

/**
 * Gives the name that a listing spells like this, with `\n`, `\xe9` and `\u202e` for what it cannot
 * show.
 */
export function unspelled(listed: ByteString): ByteString {
  return byteString(
    listed.replace(/\\([tnr]|x[\da-f]{2}|u[\da-f]{4})/g, (_, escape: string) => {
      const character = String.fromCharCode(parseInt(escape.slice(1), 16));
      return SPELLED_CONTROLS[escape] ?? (escape.startsWith('x') ? character : fromText(character));
    }),
  );
}

/** Gives at most `length` bytes of a name, without cutting a UTF-8 character in two. */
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

/** Gives what a C program would make of the bytes: everything before the first NUL. */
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

/** Gives the reverse of `recoderFor`, which must have accepted `encoding`. */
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
