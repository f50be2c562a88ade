import { isAscii as isAsciiBytes } from 'node:buffer';
import { quoted } from '../../../../shared/visible-text.js';
import { isAscii } from '../../base/byte-string.js';
import { causeOf, TarsierError } from '../../base/error.js';
import { literalSource } from './characters.js';
import { ANY_TEXT, ASCII_TEXT, translate } from './translate.js';

export interface Query {
  /** It is written as for `grep -E`, and may use JavaScript's additions. Each line is a pattern. */
  readonly pattern: string;
  /** Says to take the pattern as plain text instead. */
  readonly fixed?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
}

/**
 * Holds a compiled query. All of its expressions are global, so they start at their `lastIndex`.
 */
export interface Pattern {
  readonly expression: RegExp;
  /** This finds the same as `expression` in ASCII text without NULs, and is faster. */
  readonly asciiExpression: RegExp;
  /** This finds plain text that every match holds, so it can look through many lines at once. */
  readonly required: RegExp | undefined;
  /** Where the pattern is one plain text in one case, these are its bytes in UTF-8. */
  readonly bytes: Buffer | undefined;
  /** Takes a quick look at a whole file in UTF-8, without decoding it. False rules out a match. */
  readonly mayMatch: (file: Buffer) => boolean;
  /**
   * This finds the characters beyond ASCII that the pattern names, which a wrong decoding hides.
   */
  readonly nonAscii: RegExp | undefined;
  /** A pattern that names a carriage return needs the lines with theirs left in. */
  readonly namesCarriageReturn: boolean;
  /** Without a repeat, a match is no longer than the pattern. */
  readonly hasRepeat: boolean;
}

const SYNTAX = /[\\^$.*+?()[\]{}|]/g;

/** Up to this many texts are found faster one by one in the bytes than by one expression. */
const FEW_TEXTS = 3;

/** The dotless i, the long s and the Kelvin sign are each another case of an ASCII letter. */
const OTHER_CASES_OF_ASCII = ['\u0131', '\u017f', '\u212a'].map((letter) => Buffer.from(letter));

export function compile(query: Query): Pattern {
  try {
    return compileOrThrow(query);
  } catch (error) {
    // JavaScript's own message quotes the translated source first, which the user never wrote.
    const reason = causeOf(error).replace(/^Invalid regular expression: .*: /s, '');
    throw new TarsierError(
      'invalid-argument',
      `${quoted(query.pattern)} is not a regular expression: ${reason.charAt(0).toLowerCase()}${reason.slice(1)}.`,
    );
  }
}

/** Returns a pattern that finds the same in this file, without a look at each piece of its text. */
export function narrowedTo(file: Buffer, pattern: Pattern): Pattern {
  const isAsciiText = isAsciiBytes(file) && !file.includes(0);
  return isAsciiText ? { ...pattern, expression: pattern.asciiExpression } : pattern;
}

function compileOrThrow({ pattern, fixed = false, ignoreCase = false }: Query): Pattern {
  const patterns = (fixed ? pattern.replace(SYNTAX, '\\$&') : pattern).split('\n');
  const { source, required, namedCharacters, hasRepeat } = translate(
    patterns,
    ANY_TEXT,
    ignoreCase,
  );
  const isOneText = (fixed || pattern.search(SYNTAX) < 0) && patterns.length === 1;
  return {
    expression: expressionFor(source, ignoreCase),
    asciiExpression: expressionFor(translate(patterns, ASCII_TEXT, ignoreCase).source, ignoreCase),
    required: anyTextOf(required ?? [], ignoreCase),
    bytes: isOneText && !ignoreCase && pattern !== '' ? Buffer.from(pattern) : undefined,
    mayMatch: required === undefined ? () => true : quickLookFor(required, ignoreCase),
    nonAscii: anyTextOf([...new Set(namedCharacters.match(/[^\0-\x7f]/gu))], ignoreCase),
    namesCarriageReturn: namedCharacters.includes('\r'),
    hasRepeat,
  };
}

function expressionFor(source: string, ignoreCase: boolean): RegExp {
  const expression = new RegExp(source, ignoreCase ? 'gsvi' : 'gsv');
  // An expression that is too large is only refused when it is first used.
  expression.test('');
  return expression;
}

function anyTextOf(texts: readonly string[], ignoreCase: boolean): RegExp | undefined {
  if (texts.length === 0) return undefined;
  return expressionFor(texts.map((text) => literalSource(text, ignoreCase)).join('|'), ignoreCase);
}

function quickLookFor(texts: readonly string[], ignoreCase: boolean): Pattern['mayMatch'] {
  if (!ignoreCase && texts.length <= FEW_TEXTS) {
    const sought = texts.map((text) => Buffer.from(text));
    return (file) => sought.some((bytes) => file.includes(bytes));
  }
  if (!texts.every(isAscii)) return () => true;
  const source = texts.map((text) => text.replace(SYNTAX, '\\$&')).join('|');
  const expression = new RegExp(source, ignoreCase ? 'i' : '');
  const otherCases = ignoreCase ? OTHER_CASES_OF_ASCII : [];
  return (file) =>
    expression.test(file.toString('latin1')) || otherCases.some((bytes) => file.includes(bytes));
}
