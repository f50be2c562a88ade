// Bracket expressions are where POSIX and JavaScript differ most. To POSIX a backslash in brackets
// is a character like any other, and so is a `]` that comes first.
import {
  CHARACTER_ESCAPE,
  CLASS_ESCAPE,
  codePointOf,
  escaped,
  FORMS_OF_I,
  POSIX_CLASSES,
  unescaped,
} from './characters.js';
import { Scanner } from './scanner.js';

export interface Range {
  readonly first: string;
  readonly last: string;
}

export interface Brackets {
  readonly isNegated: boolean;
  readonly ranges: readonly Range[];
  /** Each is a POSIX class's name, or an escape such as `\w`. */
  readonly classes: readonly string[];
}

type Member = { readonly character: string } | { readonly className: string };

const UNCLOSED = 'unterminated character class';

/** This reaches to the `]` at which JavaScript would end the brackets. */
const JAVASCRIPT_BODY = /\]?(?:\[:\w+:\]|\\.|(?!\[:\w+:\])[^\\\]])*\]/sy;

/** Reads what follows a `[`, up to and including the closing `]`. */
export function readBrackets(scanner: Scanner): Brackets {
  if (scanner.peek(/:[a-z]+:\]/y) !== undefined) {
    throw new SyntaxError('a class needs two pairs of brackets, as in [[:space:]]');
  }
  // With no later `]` to close it, `[^]` can only be JavaScript's way to say any character.
  if (scanner.take(/\^\](?!.*\])/sy) !== undefined) {
    return { isNegated: true, ranges: [], classes: [] };
  }
  const isNegated = scanner.take(/\^/y) !== undefined;
  const hasEscapes = usesEscapes(scanner.peek(JAVASCRIPT_BODY) ?? '');
  const ranges: Range[] = [];
  const classes: string[] = [];
  const add = (member: Member): void => {
    if ('className' in member) classes.push(member.className);
    else ranges.push({ first: member.character, last: member.character });
  };
  do {
    const from = readMember(scanner, hasEscapes);
    const to = scanner.take(/-(?!\])/y) === undefined ? undefined : readMember(scanner, hasEscapes);
    if (to === undefined) add(from);
    else if ('className' in from || 'className' in to) [from, { character: '-' }, to].forEach(add);
    else ranges.push({ first: from.character, last: to.character });
  } while (scanner.take(/\]/y) === undefined);
  return { isNegated, ranges, classes };
}

/** Says whether the brackets hold a backslash that only makes sense as JavaScript's escape. */
function usesEscapes(body: string): boolean {
  const scanner = new Scanner(body);
  let hasEscape = false;
  let hasEscapedBracket = false;
  while (!scanner.isAtEnd) {
    if (scanner.take(/\\\]/y) !== undefined) {
      hasEscapedBracket = true;
    } else if (hasEscapedBracket && scanner.peek(/\[(?![:\]])/y) !== undefined) {
      // In `[\][a-z]` the first `]` does close the brackets, since others open after it.
      return hasEscape;
    } else if (
      scanner.take(CLASS_ESCAPE) ??
      scanner.take(CHARACTER_ESCAPE) ??
      scanner.take(/\\[-b]/y)
    ) {
      hasEscape = true;
    } else {
      scanner.take(/\\?./sy);
    }
  }
  return hasEscape || hasEscapedBracket;
}

function readMember(scanner: Scanner, hasEscapes: boolean): Member {
  const className = scanner.take(/\[:\w*:\]/y)?.slice(2, -2);
  if (className !== undefined) {
    if (!POSIX_CLASSES.has(className)) throw new SyntaxError(`there is no class [:${className}:]`);
    return { className };
  }
  const collatingSymbol = scanner.take(/\[([.=]).\1\]/suy);
  if (collatingSymbol !== undefined) return { character: collatingSymbol.slice(2, -2) };
  if (hasEscapes) {
    const classEscape = scanner.take(CLASS_ESCAPE);
    if (classEscape !== undefined) return { className: classEscape };
    const characterEscape = scanner.take(CHARACTER_ESCAPE);
    if (characterEscape !== undefined) return { character: unescaped(characterEscape) };
    if (scanner.take(/\\b/y) !== undefined) return { character: '\b' };
    scanner.take(/\\/y);
  }
  return { character: scanner.takeCharacter(UNCLOSED) };
}

/** `escapes` holds the source for those escapes that must not keep JavaScript's meaning. */
export function bracketsSource(
  { isNegated, ranges, classes }: Brackets,
  escapes: ReadonlyMap<string, string>,
  ignoreCase: boolean,
): string {
  if (ranges.length + classes.length === 0) return '.';
  const members = ranges.map(({ first, last }) => `${escaped(first)}-${escaped(last)}`);
  for (const name of classes) {
    const isAnyLetter = ignoreCase && (name === 'upper' || name === 'lower');
    members.push(POSIX_CLASSES.get(isAnyLetter ? 'alpha' : name) ?? escapes.get(name) ?? name);
  }
  if (ignoreCase && FORMS_OF_I.some((form) => ranges.some((range) => covers(range, form)))) {
    members.push(...FORMS_OF_I);
  }
  return `[${isNegated ? '^' : ''}${members.join('')}]`;
}

function covers({ first, last }: Range, character: string): boolean {
  const codePoint = codePointOf(character);
  return codePointOf(first) <= codePoint && codePoint <= codePointOf(last);
}
