/**
 * A longer line goes on in the next row, so that one huge line costs no more than many short ones.
 */
export const ROW_LENGTH = 1000;

/**
 * Cuts text into the rows of the preview, in the same way for the worker that counts them and the
 * page that draws them. `end` is before the row's line end, if it has one.
 */
export function eachRow(
  text: string,
  visit: (start: number, end: number, endsLine: boolean) => void,
): void {
  for (let start = 0; start < text.length;) {
    const found = text.indexOf('\n', start);
    const lineEnd = found < 0 ? text.length : found;
    while (lineEnd - start > ROW_LENGTH) {
      const splitsPair = (text.charCodeAt(start + ROW_LENGTH) & 0xfc00) === 0xdc00;
      const end = start + ROW_LENGTH - (splitsPair ? 1 : 0);
      visit(start, end, false);
      start = end;
    }
    visit(start, lineEnd, found >= 0);
    start = lineEnd + 1;
  }
}
