import { LIMITS } from '../../../../shared/limits.js';
import type { Pattern } from './pattern.js';

export interface LineMatch {
  /** From 1. */
  readonly line: number;
  /** The line without its end; of a line past the limit, a part. */
  readonly text: string;
  /** Of the first match in `text`. */
  readonly start: number;
  readonly end: number;
}

/** A line past the limit is searched in parts that overlap by this much, which bounds a match. */
const OVERLAP = LIMITS.searchLineLength / 16;

/** Finds the lines that match in one file's text, however that is cut into pieces. */
export class LineMatcher {
  private line = 1;
  /** The line that has begun and not ended, or the last part of it. */
  private open = '';
  /** Whether the start of that line has been let go, and whether it had a match. */
  private passed: 'nothing' | 'no-match' | 'match' = 'nothing';
  private found: LineMatch[] = [];

  constructor(private readonly pattern: Pattern) {}

  /** `text` has `\n` for every line end. */
  write(text: string): LineMatch[] {
    const firstEnd = text.indexOf('\n');
    if (firstEnd < 0) {
      this.open += text;
    } else {
      this.closeLine(text.slice(0, firstEnd));
      const lastEnd = text.lastIndexOf('\n');
      this.searchLines(text, firstEnd + 1, lastEnd + 1);
      this.open = text.slice(lastEnd + 1);
    }
    if (this.open.length > LIMITS.searchLineLength) this.letGo();
    return this.take();
  }

  end(): LineMatch[] {
    if (this.open !== '') this.closeLine('');
    return this.take();
  }

  private take(): LineMatch[] {
    const { found } = this;
    this.found = [];
    return found;
  }

  private closeLine(rest: string): void {
    this.searchOpen(this.open + rest, Infinity);
    this.passed = 'nothing';
    this.line++;
  }

  /** What starts in the overlap is left to the next part, where `$` cannot mistake the cut for the end. */
  private letGo(): void {
    const cut = this.open.length - OVERLAP;
    const matched = this.searchOpen(this.open, cut);
    this.passed = matched ? 'match' : 'no-match';
    this.open = this.open.slice(cut - 1);
  }

  private searchOpen(text: string, before: number): boolean {
    if (this.passed === 'match') return true;
    // A later part begins with one character of the part before, so that `^` does not match there.
    return this.searchLine(text, this.passed === 'nothing' ? 0 : 1, before);
  }

  private searchLine(text: string, from = 0, before = Infinity): boolean {
    const { expression } = this.pattern;
    expression.lastIndex = from;
    const match = expression.exec(text);
    if (match === null || match.index >= before) return false;
    this.found.push({ line: this.line, text, start: match.index, end: expression.lastIndex });
    return true;
  }

  private searchLines(text: string, from: number, to: number): void {
    const { expression, isPlain } = this.pattern;
    let next = -1;
    for (let start = from; start < to; this.line++) {
      const end = text.indexOf('\n', start);
      if (isPlain && next < start) {
        expression.lastIndex = start;
        next = expression.exec(text)?.index ?? Infinity;
      }
      if (next < end) this.searchLine(text.slice(start, end));
      start = end + 1;
    }
  }
}
