import { structuredPatch } from 'diff';
import type { LineDiff } from '../../../../shared/difference.js';
import { detectEncoding } from '../../base/text/detect.js';
import { decodeAll } from '../../base/text/encoding.js';

const CONTEXT_LINES = 3;
/** The search for the shortest diff takes the square of this in steps. */
const MOST_CHANGED_LINES = 10_000;

export function noLines(reason: string): LineDiff {
  return { type: 'none', reason };
}

/** Gives the changed lines between two files, or the reason why there are none to show. */
export async function diffTexts(before: Buffer, after: Buffer): Promise<LineDiff> {
  const [oldText, newText] = [await textOf(before), await textOf(after)];
  if (oldText === undefined || newText === undefined) return noLines('The content is not text.');
  if (oldText === newText) {
    return noLines(
      oldText === '' ? 'The file is empty.' : 'The text is the same, in another encoding.',
    );
  }
  const isOneSided = oldText === '' || newText === '';
  const patch = structuredPatch('', '', oldText, newText, undefined, undefined, {
    context: CONTEXT_LINES,
    maxEditLength: isOneSided ? Infinity : MOST_CHANGED_LINES,
  });
  return patch === undefined
    ? noLines('Too many lines differ to show them.')
    : { type: 'lines', hunks: patch.hunks };
}

/** Line ends stay as they are, since a change of them is a change. */
async function textOf(bytes: Buffer): Promise<string | undefined> {
  const encoding = await detectEncoding(bytes);
  return encoding && decodeAll(encoding, bytes).replace(/^\ufeff/, '');
}
