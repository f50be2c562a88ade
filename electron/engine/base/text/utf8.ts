// Tells UTF-8 with stray bytes from a legacy code page, whose bytes also form a valid UTF-8
// sequence now and then.

const STRAY = /\ufffd/g;
const NOT_ASCII = /[^\0-\x7f\ufffd]/gu;

/**
 * These are rarely formed by chance: an accent beside a plain letter, a word in another script, a
 * typographic sign, an emoji and a byte-order mark.
 */
const TYPICAL_OF_UTF8 =
  /(?<=[A-Za-z])[À-ſ]+|[À-ſ]+(?=[A-Za-z])|[\u0370-\u06ff]{3,}|[\u0900-\ud7a3]{2,}|[\u2010-\u20ac\ufeff\u{1f000}-\u{1faff}]/gu;

/** `text` is the result of decoding some bytes as UTF-8. */
export function countStrays(text: string): number {
  return text.match(STRAY)?.length ?? 0;
}

/**
 * Says whether the characters typical of UTF-8 are at least as many as the strays, and not none.
 */
export function isTypicalOfUtf8(text: string): boolean {
  const typical = text.match(TYPICAL_OF_UTF8)?.join('').length ?? 0;
  return typical >= Math.max(1, countStrays(text));
}

/** Says whether the strays are few among the good characters, or there are none. */
export function hasFewStrays(text: string): boolean {
  const strays = countStrays(text);
  return strays === 0 || (text.match(NOT_ASCII)?.length ?? 0) >= strays * 4;
}

/** Returns the length of `bytes` without a last character that may not be whole. */
export function lengthOfWholeCharacters(bytes: Buffer): number {
  const tail = bytes.toString('latin1', Math.max(0, bytes.length - 3));
  return bytes.length - (/[\xc2-\xf4][\x80-\xbf]*$/.exec(tail)?.[0].length ?? 0);
}
