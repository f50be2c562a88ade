// This file spells a pattern's characters for a JavaScript expression with the `v` flag.

const ALPHANUMERIC = '[\\p{Alphabetic}\\p{Nd}]';
const BLANK = '[\\t \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u205f\\u3000]';
const SPACE = `[${BLANK}\\n-\\r\\u2028\\u2029]`;
const CONTROL = '[\\p{Cc}\\u2028\\u2029]';
const PRINTABLE = `[^${CONTROL}\\p{Cn}\\p{Cs}]`;

export const WORD_CHARACTER = '[\\p{Alphabetic}\\p{Nd}_]';

/** These are the classes of the GNU C library's UTF-8 locales, where only 0 to 9 are digits. */
export const POSIX_CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', ALPHANUMERIC],
  ['alpha', `[${ALPHANUMERIC}--[0-9]]`],
  ['blank', BLANK],
  ['cntrl', CONTROL],
  ['digit', '[0-9]'],
  ['graph', `[${PRINTABLE}--${SPACE}]`],
  ['lower', '[\\p{Lowercase}ǅǈǋǲ]'],
  ['print', PRINTABLE],
  ['punct', `[${PRINTABLE}--${SPACE}--${ALPHANUMERIC}]`],
  ['space', SPACE],
  ['upper', '[\\p{Uppercase}\\p{Lt}]'],
  ['xdigit', '[0-9A-Fa-f]'],
]);

/** Matches JavaScript's escapes for a class of characters. */
export const CLASS_ESCAPE = /\\(?:[dDsSwW]|[pP]\{[\w=]+\})/y;

/** Matches JavaScript's escapes for one character. A surrogate pair counts as one escape. */
export const CHARACTER_ESCAPE =
  /\\(?:[tnvfr]|c[A-Za-z]|x[\dA-Fa-f]{2}|u\{0*(?:10|[\dA-Fa-f])?[\dA-Fa-f]{1,4}\}|u[Dd][89ABab][\dA-Fa-f]{2}\\u[Dd][C-Fc-f][\dA-Fa-f]{2}|u[\dA-Fa-f]{4}|[0-3][0-7]{2}|[0-7]{2}|0)/y;

const NAMED_CONTROLS: Readonly<Record<string, string>> = {
  t: '\t',
  n: '\n',
  v: '\v',
  f: '\f',
  r: '\r',
};

/** Returns the character that a match of `CHARACTER_ESCAPE` stands for. */
export function unescaped(escape: string): string {
  const kind = escape.charAt(1);
  if (kind === 'c') return String.fromCharCode(escape.charCodeAt(2) % 32);
  if (kind === 'x' || kind === 'u') {
    const numbers = escape.match(/[\dA-Fa-f]+/g) ?? [];
    return String.fromCodePoint(...numbers.map((digits) => parseInt(digits, 16)));
  }
  return NAMED_CONTROLS[kind] ?? String.fromCharCode(parseInt(escape.slice(1), 8));
}

export function codePointOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** The result means the character itself, both inside and outside brackets. */
export function escaped(character: string): string {
  return /\w/.test(character) ? character : `\\u{${codePointOf(character).toString(16)}}`;
}

/**
 * grep takes these as one letter when it ignores case, while JavaScript keeps the dotless i apart.
 */
export const FORMS_OF_I = ['i', 'I', 'ı'];

/** Returns an expression that matches just this text. */
export function literalSource(text: string, ignoreCase: boolean): string {
  const sources = Array.from(text, (character) =>
    ignoreCase && FORMS_OF_I.includes(character) ? `[${FORMS_OF_I.join('')}]` : escaped(character),
  );
  return sources.join('');
}
