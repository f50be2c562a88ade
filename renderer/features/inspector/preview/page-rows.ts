import type { TextPage } from '../../../../shared/ipc/inspect-calls.js';
import { eachRow } from '../../../../shared/text-rows.js';
import type { Colour, Runs } from './syntax.js';

export interface TextRow {
  /** The row has this place among all the rows of the file, from 0. */
  readonly number: number;
  /** The row starts at this offset in the page's text. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly startsLine: boolean;
}

export function rowsOf(page: TextPage): TextRow[] {
  const rows: TextRow[] = [];
  let { line } = page;
  let startsLine = !page.isMidLine;
  eachRow(page.text, (start, end, endsLine) => {
    rows.push({ number: page.start + rows.length, start, end, line, startsLine });
    startsLine = endsLine;
    if (endsLine) line++;
  });
  return rows;
}

export interface Piece {
  readonly text: string;
  readonly colour: Colour;
}

/** Returns a row's text, cut where its colour changes. */
export function piecesOf(text: string, { start, end }: TextRow, runs: Runs | undefined): Piece[] {
  const { ends, colours } = runs ?? { ends: [], colours: [] };
  let run = 0;
  for (let high = ends.length; run < high;) {
    const middle = (run + high) >> 1;
    if ((ends[middle] ?? 0) <= start) run = middle + 1;
    else high = middle;
  }
  const pieces: Piece[] = [];
  for (let at = start; at < end; run++) {
    const next = Math.min(end, ends[run] ?? end);
    pieces.push({ text: text.slice(at, next), colour: colours[run] ?? 'plain' });
    at = next;
  }
  return pieces;
}
