/**
 * Matches control characters, line separators, and the marks that reorder or hide the text around
 * them.
 */
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\u200b\ufeff]/gu;

/** Nearly every name matches this, which is several times quicker to test. */
const PRINTABLE_ASCII = /^[ -~]*$/;

const NAMED: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** Makes text from an archive harmless for a terminal or a page: `a⏎b` becomes `a\nb`. */
export function visibleText(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text;
  return text.replace(INVISIBLE, (character) => {
    const code = character.charCodeAt(0);
    const escape = code < 0x80 ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`;
    return NAMED[character] ?? escape;
  });
}

/** Makes a line of a file's text harmless, as `visibleText` does, but keeps its tabs. */
export function visibleLine(line: string): string {
  if (/^[\t -~]*$/.test(line)) return line;
  return line.replace(INVISIBLE, (character) =>
    character === '\t' ? character : visibleText(character),
  );
}

/** Gives one line of JSON. `JSON.stringify` alone lets C1 controls and direction marks through. */
export function visibleJson(value: unknown): string {
  return JSON.stringify(value).replace(INVISIBLE, (found) => `\\u${hex(found.charCodeAt(0), 4)}`);
}

const QUOTED_LENGTH = 200;

/**
 * Gives a name as it stands in a message: visible, in quotes, and shortened where it is very long.
 */
export function quoted(text: string): string {
  const half = QUOTED_LENGTH / 2;
  const short = text.length > QUOTED_LENGTH ? `${text.slice(0, half)}…${text.slice(-half)}` : text;
  return `“${visibleText(short)}”`;
}

export function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, '0');
}
