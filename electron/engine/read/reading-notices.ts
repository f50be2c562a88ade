// What a pass over an archive has to say about the archive as a whole.
import { atByte, formatCount } from '../../../shared/format.js';
import type { Notice } from '../../../shared/notice.js';
import type { Loss } from '../formats/format.js';
import type { Ending } from '../model/header.js';

export function lossNotice({ start, end, cause }: Loss): Notice {
  const range = `Bytes ${formatCount(start)} to ${formatCount(end)} of the tar data were lost.`;
  return {
    kind: 'lost',
    path: '',
    message: start === end ? cause : `${cause} ${range}`,
    start,
    end,
  };
}

/** Gives a notice only if entries or other data follow the archive's end. */
export function endingNotice(ending: Ending, trailingBytes: number): Notice | undefined {
  if (ending.hiddenEntryOffset !== undefined) {
    const message = `More entries follow the end marker, ${atByte(ending.hiddenEntryOffset)}; salvage reads them too.`;
    return { kind: 'skipped', path: '', message };
  }
  const message = 'Other data follows the end of the archive, and was ignored.';
  return ending.hasJunk || trailingBytes > 0 ? { kind: 'note', path: '', message } : undefined;
}
