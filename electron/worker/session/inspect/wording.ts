import { countOf, formatCount, formatDateTime, formatMode } from '../../../../shared/format.js';
import { type ByteString, isValidUtf8, toBytes, toText } from '../../../engine/base/index.js';
import { parseTime, type Time } from '../../../engine/formats/tar/index.js';
import { type Recoder, truncated } from '../../../engine/model/index.js';

/** No path is longer, so only the odd extended attribute is ever cut. */
const LONGEST_VALUE = 64 * 1024;

/** Words a mode, as in `0644 rw-r--r--`. */
export function modeText(mode: number): string {
  return `${mode.toString(8).padStart(4, '0')} ${formatMode(mode)}`;
}

export function bytesText(count: number): string {
  return countOf(count, 'byte');
}

export function extentText(offset: number, length: number): string {
  return `${bytesText(length)} at ${formatCount(offset)}`;
}

/** Words a time as local time, with as much of the second as there is. */
export function timeText({ seconds, nanos }: Time): string {
  const time = formatDateTime(seconds);
  const fraction = `.${String(nanos).padStart(9, '0')}`.replace(/\.?0+$/, '');
  return time.includes(':') ? time + fraction : time;
}

export interface RecordValue {
  readonly value: string;
  readonly note?: string;
}

const NAME_KEYWORDS = /^(path|linkpath|uname|gname|GNU\.sparse\.name)$/;
const TIME_KEYWORDS = /^([acm]time|LIBARCHIVE\.creationtime)$/;

/** Words a pax record's value: as text where it is text, and else in hex. */
export function recordValue(keyword: string, bytes: ByteString, recode?: Recoder): RecordValue {
  if (bytes.length > LONGEST_VALUE) {
    const { value } = recordValue(keyword, truncated(bytes, LONGEST_VALUE), recode);
    return { value, note: `The start of ${bytesText(bytes.length)}` };
  }
  const isUtf8 = isValidUtf8(bytes);
  if (NAME_KEYWORDS.test(keyword)) {
    return { value: toText(isUtf8 ? bytes : (recode?.(bytes) ?? bytes)) };
  }
  // C programs often store a text attribute with its closing NUL.
  if (!isUtf8 || /[\0-\x08\x0e-\x1f]/.test(bytes.replace(/(?<=[ -~]{2})\0$/, ''))) {
    const value = toBytes(bytes)
      .toString('hex')
      .replace(/..(?!$)/g, '$& ');
    return { value, note: `${bytesText(bytes.length)} of binary data, in hex` };
  }
  const time = TIME_KEYWORDS.test(keyword) ? parseTime(bytes) : undefined;
  return time === undefined ? { value: toText(bytes) } : { value: bytes, note: timeText(time) };
}
