import { quoted } from '../../../../shared/visible-text.js';
import { isAscii } from '../../base/byte-string.js';
import { causeOf, TarsierError } from '../../base/error.js';

export interface Query {
  /** A JavaScript regular expression, which may use POSIX classes such as `[[:digit:]]`. */
  readonly pattern: string;
  /** Take the pattern as plain text instead. */
  readonly fixed?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
}

export interface Pattern {
  /** Global, so that it starts at its `lastIndex`. */
  readonly expression: RegExp;
  /** Plain text matches within one line whatever surrounds it, so many can be searched at once. */
  readonly isPlain: boolean;
  /** What a file in UTF-8 holds if it matches, and only then; where there is such a thing. */
  readonly bytes: Buffer | undefined;
  /** A quick look at a whole file in UTF-8, without decoding it: false means no match. */
  readonly mayMatch: (file: Buffer) => boolean;
}

const SYNTAX = /[\\^$.*+?()[\]{}|]/g;

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@\\[-`{-~',
  space: '\\s',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};

export function compile({ pattern, fixed = false, ignoreCase = false }: Query): Pattern {
  const isPlain = (fixed || pattern.search(SYNTAX) < 0) && /^[^\n\r]+$/.test(pattern);
  const source = fixed
    ? pattern.replace(SYNTAX, '\\$&')
    : pattern.replace(/\[:(\w+):\]/g, (whole, name: string) => POSIX_CLASSES[name] ?? whole);
  // Decoding makes U+FFFD of broken bytes, and drops a leading U+FEFF.
  const isVerbatim = isPlain && !ignoreCase && !/[\ufffd\ufeff]/.test(pattern);
  if (isVerbatim) {
    const bytes = Buffer.from(pattern);
    const mayMatch = (file: Buffer): boolean => file.includes(bytes);
    return { expression: expressionFor(source, 'g'), isPlain, bytes, mayMatch };
  }
  if (isPlain && isAscii(pattern)) {
    // Outside Unicode mode only ASCII matches ASCII, so the bytes can stand for the text.
    const expression = new RegExp(source, 'gi');
    const mayMatch = (file: Buffer): boolean => file.toString('latin1').search(expression) >= 0;
    return { expression, isPlain, bytes: undefined, mayMatch };
  }
  const expression = expressionFor(source, ignoreCase ? 'gsi' : 'gs');
  return { expression, isPlain, bytes: undefined, mayMatch: () => true };
}

function expressionFor(source: string, flags: string): RegExp {
  let failure: unknown;
  // Unicode mode treats an emoji as one character, but refuses harmless things such as `\-` and `{`.
  for (const mode of ['u', '']) {
    try {
      return new RegExp(source, flags + mode);
    } catch (error) {
      failure = error;
    }
  }
  const reason = causeOf(failure).split(': ').at(-1)?.toLowerCase() ?? '';
  throw new TarsierError(
    'invalid-argument',
    `${quoted(source)} is not a regular expression: ${reason}.`,
  );
}
