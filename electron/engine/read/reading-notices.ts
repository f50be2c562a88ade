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
function oddityNotices(ending: Ending): Notice[] {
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

/** Tells all that there is to say about how an archive has ended. */
export function endingNotices(ending: Ending, trailingBytes = 0): Notice[] {
  const omissions = (ending.omissions ?? []).map((message): Notice => ({
    kind: 'skipped',
    path: '',
    message,
  }));
  return [
    ...oddityNotices(ending),
    ...omissions,
    followingNotice(ending, trailingBytes) ?? [],
  ].flat();
}

const IGNORED_DATA: Notice = {
  kind: 'note',
  path: '',
  message: 'Other data follows the end of the archive, and was ignored.',
};

/** Words a notice for a job that writes the entries anew, and so leaves out all else. */
export function forRewriting(notice: Notice): Notice {
  if (notice !== IGNORED_DATA) return notice;
  return { kind: 'skipped', path: '', message: 'What follows the end of the archive is left out.' };
}

/** Gives a notice only if entries or other data follow the archive's end. */
export function followingNotice(ending: Ending, trailingBytes: number): Notice | undefined {
  if (ending.hiddenEntryOffset !== undefined) {
    const message = `More entries follow the end marker, ${atByte(ending.hiddenEntryOffset)}; salvage reads them too.`;
    return { kind: 'skipped', path: '', message };
  }
  return ending.hasJunk || trailingBytes > 0 ? IGNORED_DATA : undefined;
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
