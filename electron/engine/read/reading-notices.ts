// This file words what a pass over an archive has to say about the archive as a whole.
import { type Failure, isDamage } from '../../../shared/failure.js';
import { atByte, formatCount } from '../../../shared/format.js';
import type { Notice } from '../../../shared/notice.js';
import type { ByteString } from '../base/byte-string.js';
import type { Loss } from '../formats/format.js';
import type { Ending } from '../model/header.js';
import { laterVolumeMessage, zeroFillMessage } from '../model/incomplete.js';
import { ODDITIES } from '../model/oddities.js';

const UNKNOWN_AMOUNTS = {
  'cut-off': 'All that followed is missing, and how much that was cannot be known.',
  gap: 'How much is missing there cannot be known.',
};

export function lossNotice({ start, end, cause, amountUnknown }: Loss): Notice {
  const notice = { kind: 'lost', path: '', start, end } as const;
  if (amountUnknown !== undefined) {
    return { ...notice, message: `${cause} ${UNKNOWN_AMOUNTS[amountUnknown]}`, amountUnknown };
  }
  const range = `Bytes ${formatCount(start)} to ${formatCount(end)} of the tar data were lost.`;
  return { ...notice, message: start === end ? cause : `${cause} ${range}` };
}

export function fragmentNotice(continued: ByteString): Notice {
  return { kind: 'skipped', path: '', message: laterVolumeMessage(continued) };
}

/** Tells what was odd about an archive that has been read to its end. */
export function oddityNotices(ending: Ending): Notice[] {
  const notices = (ending.oddities ?? []).map((oddity): Notice => ({
    kind: 'note',
    path: '',
    message: ODDITIES[oddity],
  }));
  const message = zeroFillMessage(ending);
  if (message === undefined) return notices;
  const { offset: start, zeroFill = 0 } = ending;
  return [...notices, { kind: 'lost', path: '', message, start, end: start + zeroFill }];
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

/** Compressed data is checked only at the end of a long stretch, when that has been read. */
export const DOUBT: Notice = {
  kind: 'lost',
  path: '',
  message:
    'What was extracted may be wrong, though it has the right names and sizes: in compressed data, damage shows only some way after it begins.',
};

/** Says whether, in a compressed archive, what came before this failure is in `DOUBT`. */
export function castsDoubt(failure: Failure | undefined): boolean {
  return failure !== undefined && isDamage(failure) && failure.code !== 'truncated';
}
