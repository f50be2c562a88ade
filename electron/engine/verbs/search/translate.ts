// Turns a pattern for `grep -E`, which may also use JavaScript's additions, into the source of a
// JavaScript expression with the `s` and `v` flags. A faulty pattern throws a SyntaxError.
import { bracketsSource, readBrackets } from './brackets.js';
import {
  CHARACTER_ESCAPE,
  CLASS_ESCAPE,
  literalSource,
  unescaped,
  WORD_CHARACTER as WORD,
} from './characters.js';
import { Scanner } from './scanner.js';

/** A dialect gives the source for the symbols whose meaning depends on the kind of text. */
export type Dialect = ReadonlyMap<string, string>;

/** V8 also tries a match between the halves of a surrogate pair, where this one fails. */
const BETWEEN_CHARACTERS = '(?:^|(?<=.))';

/** Words may be in any script, and a NUL bounds a line for `^` and `$`, as it does in grep. */
export const ANY_TEXT: Dialect = new Map([
  ['^', '(?:^|(?<=\\0))'],
  ['$', '(?:$|(?=\\0))'],
  ['\\w', WORD],
  ['\\W', `[^${WORD}]`],
  ['\\<', `(?<!${WORD})(?=${WORD})`],
  ['\\>', `(?<=${WORD})(?!${WORD})`],
  ['\\b', `(?:(?<!${WORD})(?=${WORD})|(?<=${WORD})(?!${WORD}))`],
  ['\\B', `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD})${BETWEEN_CHARACTERS})`],
]);

/** In ASCII without NULs, JavaScript's own symbols mean the same and are several times faster. */
export const ASCII_TEXT: Dialect = new Map([
  ['\\<', '\\b(?=\\w)'],
  ['\\>', '\\b(?<=\\w)'],
]);

interface Part {
  readonly source: string;
  /** Every match holds at least one of these texts. */
  readonly required?: readonly string[] | undefined;
  /** This is set if the part is one literal character. */
  readonly character?: string;
}

export interface Translation extends Pick<Part, 'source' | 'required'> {
  /**
   * Holds the characters that the pattern asks for by name, alone or in brackets that are not
   * negated.
   */
  readonly namedCharacters: string;
  readonly hasRepeat: boolean;
}

const REPEAT = /[*+?]|\{(?:\d+|\d*,\d*)\}/y;
const GROUP_START = /\((?:\?(?:<?[=!]|<[^>]*>|[a-z-]*:)?)?/y;

/** Each of `patterns` is an alternative, with back-references of its own. */
export function translate(
  patterns: readonly string[],
  dialect: Dialect,
  ignoreCase: boolean,
): Translation {
  const translator = new Translator(dialect, ignoreCase);
  const whole = anyOf(patterns.map((pattern) => translator.pattern(pattern)));
  return { ...whole, namedCharacters: translator.namedCharacters, hasRepeat: translator.hasRepeat };
}

class Translator {
  namedCharacters = '';
  hasRepeat = false;

  private scanner = new Scanner('');
  private depth = 0;
  private groups = 0;
  private groupsOfEarlierPatterns = 0;
  private highestReference = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly ignoreCase: boolean,
  ) {}

  pattern(text: string): Part {
    this.scanner = new Scanner(text);
    this.groupsOfEarlierPatterns += this.groups;
    this.groups = 0;
    this.highestReference = 0;
    const part = this.alternatives();
    if (this.highestReference > this.groups) {
      throw new SyntaxError(`there is no group ${this.highestReference} to refer back to`);
    }
    return part;
  }

  private alternatives(): Part {
    const branches = [this.sequence()];
    while (this.scanner.take(/\|/y) !== undefined) branches.push(this.sequence());
    return anyOf(branches);
  }

  private sequence(): Part {
    // A `)` that closes nothing is an ordinary character.
    const end = this.depth === 0 ? /\||$/y : /[|)]|$/y;
    const parts: Part[] = [];
    while (this.scanner.peek(end) === undefined) parts.push(this.repeated(this.atom()));
    return allOf(parts);
  }

  private repeated(atom: Part): Part {
    let part = atom;
    for (let repeat; (repeat = this.scanner.take(REPEAT)) !== undefined;) {
      const lazy = this.scanner.take(/\?/y) ?? '';
      const isOptional = /^(?:[*?]|\{0*[,}])/.test(repeat);
      this.hasRepeat ||= repeat !== '?';
      part = {
        source: `(?:${part.source})${repeat.replace('{,', '{0,')}${lazy}`,
        required: isOptional ? undefined : part.required,
      };
    }
    return part;
  }

  private atom(): Part {
    const { scanner, dialect } = this;
    // To grep, a repeat with nothing before it repeats the empty text.
    if (scanner.peek(REPEAT) !== undefined) return { source: '' };
    const symbol = scanner.take(/[.^$]|\\[bB<>]/y) ?? scanner.take(CLASS_ESCAPE);
    if (symbol !== undefined) return { source: dialect.get(symbol) ?? symbol };
    const groupStart = scanner.take(GROUP_START);
    if (groupStart !== undefined) return this.group(groupStart);
    if (scanner.take(/\[/y) !== undefined) return this.brackets();
    const reference = this.backReference();
    if (reference !== undefined) return { source: `(?:${reference})` };
    const escape = scanner.take(CHARACTER_ESCAPE);
    if (escape !== undefined) return this.literal(unescaped(escape));
    scanner.take(/\\/y);
    return this.literal(scanner.takeCharacter('\\ at end of pattern'));
  }

  private literal(character: string): Part {
    this.namedCharacters += character;
    return { source: literalSource(character, this.ignoreCase), required: [character], character };
  }

  private group(start: string): Part {
    if (start === '(?') throw new SyntaxError('invalid group');
    const isCapturing = start === '(' || start.endsWith('>');
    if (isCapturing) this.groups++;
    this.depth++;
    const { source, required } = this.alternatives();
    this.depth--;
    if (this.scanner.take(/\)/y) === undefined) throw new SyntaxError('unterminated group');
    const isOrdinary = isCapturing || start === '(?:';
    return { source: `${start}${source})`, required: isOrdinary ? required : undefined };
  }

  private brackets(): Part {
    const brackets = readBrackets(this.scanner);
    if (!brackets.isNegated) {
      for (const { first, last } of brackets.ranges) this.namedCharacters += first + last;
    }
    return { source: bracketsSource(brackets, this.dialect, this.ignoreCase) };
  }

  /** `\12` is group 12 if there is one, else group 1 and a 2 as in grep, else an octal escape. */
  private backReference(): string | undefined {
    const { scanner } = this;
    const named = scanner.take(/\\k<[^>]+>/y);
    if (named !== undefined) return named;
    const digits = scanner.peek(/\\[1-9]\d*/y)?.slice(1);
    if (digits === undefined) return undefined;
    const isOctal = Number(digits[0]) > this.groups && scanner.peek(CHARACTER_ESCAPE) !== undefined;
    if (isOctal) return undefined;
    const group = Number(
      scanner.take(Number(digits) <= this.groups ? /\\\d+/y : /\\\d/y)?.slice(1),
    );
    this.highestReference = Math.max(this.highestReference, group);
    return `\\${this.groupsOfEarlierPatterns + group}`;
  }
}

function anyOf(branches: readonly Part[]): Part {
  const isKnown = branches.every(({ required }) => required !== undefined);
  return {
    source: branches.map(({ source }) => source).join('|'),
    required: isKnown ? branches.flatMap(({ required = [] }) => required) : undefined,
  };
}

/** Of all that a sequence requires, the longest text is kept, since it rules out the most. */
function allOf(parts: readonly Part[]): Part {
  let best: Part['required'];
  let run = '';
  for (const { character, required } of parts) {
    run = character === undefined ? '' : run + character;
    const candidate = character === undefined ? required : [run];
    if (shortestLength(candidate) > shortestLength(best)) best = candidate;
  }
  return { source: parts.map(({ source }) => source).join(''), required: best };
}

function shortestLength(texts: Part['required']): number {
  return texts?.reduce((shortest, text) => Math.min(shortest, text.length), Infinity) ?? 0;
}
