import { LIMITS } from '../../../../shared/limits.js';
import type { Pattern } from './pattern.js';

export interface LineMatch {
  /** Lines are counted from 1. */
  readonly line: number;
  /** This is the line without its end, or one part of a line that is past the limit. */
  readonly text: string;
  /** The first match in `text` runs from `start` to `end`. */
  readonly start: number;
  readonly end: number;
}

/** A line past the limit is searched in parts that overlap by this much, which bounds a match. */
const OVERLAP = LIMITS.searchLineLength / 16;

/** A later part begins with this much of the part before, for `^`, `\b` and look-behinds to see. */
const CONTEXT = 1024;

/** Holds what is known about the parts of a long line that are no longer held. */
interface EarlierParts {
  readonly hasMatch: boolean;
  readonly hasRequiredText: boolean;
}

/** Finds the lines that match in one file's text, however that is cut into pieces. */
export class LineMatcher {
  /** This is the first line that was too long to rule out a match in. */
  undecidedLine: number | undefined;

  private line = 1;
  /** This is the line that has begun and not ended, or the last part of it. */
  private openLine = '';
  private earlierParts: EarlierParts | undefined;
  private found: LineMatch[] = [];

  constructor(private readonly pattern: Pattern) {}

  /** `text` has `\n` for every line end. */
  write(text: string): LineMatch[] {
    const firstEnd = text.indexOf('\n');
    if (firstEnd < 0) {
      this.openLine += text;
    } else {
      this.closeLine(text.slice(0, firstEnd));
      const lastEnd = text.lastIndexOf('\n');
      this.searchLines(text.slice(firstEnd + 1, lastEnd + 1));
      this.openLine = text.slice(lastEnd + 1);
    }
    if (this.openLine.length > LIMITS.searchLineLength) this.searchAndDropPart();
    return this.takeFound();
  }

  end(): LineMatch[] {
    if (this.openLine !== '') this.closeLine('');
    return this.takeFound();
  }

  private takeFound(): LineMatch[] {
    const { found } = this;
    this.found = [];
    return found;
  }

  private closeLine(rest: string): void {
    const { hasMatch, hasRequiredText } = this.searchPart(this.openLine + rest, Infinity);
    const maySpanParts = this.earlierParts !== undefined && this.pattern.hasRepeat;
    if (maySpanParts && hasRequiredText && !hasMatch) this.undecidedLine ??= this.line;
    this.earlierParts = undefined;
    this.line++;
  }

  /**
   * What starts in the overlap is left to the next part, where `$` cannot mistake the cut for the
   * end.
   */
  private searchAndDropPart(): void {
    const cut = this.openLine.length - OVERLAP;
    this.earlierParts = this.searchPart(this.openLine, cut);
    this.openLine = this.openLine.slice(cut - CONTEXT);
  }

  private searchPart(text: string, before: number): EarlierParts {
    const { earlierParts } = this;
    if (earlierParts?.hasMatch === true) return earlierParts;
    if (this.nextCandidate(text, 0) === Infinity) {
      return { hasMatch: false, hasRequiredText: earlierParts?.hasRequiredText ?? false };
    }
    const from = earlierParts === undefined ? 0 : CONTEXT;
    const hasMatch = this.searchLine(this.expressionFor(text), text, from, before);
    return { hasMatch, hasRequiredText: true };
  }

  /** `text` is whole lines, each with its end. */
  private searchLines(text: string): void {
    let expression: RegExp | undefined;
    let candidate = -1;
    for (let start = 0; start < text.length; this.line++) {
      const end = text.indexOf('\n', start);
      if (candidate < start) candidate = this.nextCandidate(text, start);
      if (candidate <= end) {
        expression ??= this.expressionFor(text);
        this.searchLine(expression, text.slice(start, end), 0, Infinity);
      }
      start = end + 1;
    }
  }

  /** Returns the next place that may be in a match, or Infinity if there is none. */
  private nextCandidate(text: string, from: number): number {
    const { required } = this.pattern;
    if (required === undefined) return from;
    required.lastIndex = from;
    return required.exec(text)?.index ?? Infinity;
  }

  private expressionFor(text: string): RegExp {
    const { expression, asciiExpression } = this.pattern;
    if (expression.source === asciiExpression.source) return expression;
    const isAscii = Buffer.byteLength(text) === text.length && !text.includes('\0');
    return isAscii ? asciiExpression : expression;
  }

  private searchLine(expression: RegExp, text: string, from: number, before: number): boolean {
    let match;
    try {
      expression.lastIndex = from;
      match = expression.exec(text);
    } catch (error) {
      // A repeat over millions of characters can fill the stack that backtracking uses.
      if (!(error instanceof RangeError)) throw error;
      this.undecidedLine ??= this.line;
      return false;
    }
    if (match === null || match.index >= before) return false;
    this.found.push({ line: this.line, text, start: match.index, end: expression.lastIndex });
    return true;
  }
}
