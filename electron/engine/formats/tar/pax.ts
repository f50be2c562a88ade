import { byteString, type ByteString } from '../../base/byte-string.js';
import type { Pace } from '../../base/job.js';
import type { PaxRecords } from '../../model/header.js';
import type { Oddity } from '../../model/oddities.js';
import { badHeader } from './faults.js';
import { isAllZeros } from './fields.js';

/** These keywords stand in for a field of the header. */
export const FIELD_KEYWORDS: ReadonlySet<string> = new Set([
  'path',
  'linkpath',
  'size',
  'uid',
  'gid',
  'uname',
  'gname',
  'mtime',
]);

export const SPARSE_PREFIX = 'GNU.sparse.';

const SPACE = 0x20;
const NEWLINE = 0x0a;
const EQUALS = 0x3d;

/**
 * Each record is "LENGTH KEYWORD=VALUE\n", where the length counts all of it, so a value may hold
 * any byte. They come in stored order, repeats included. One of the right length with no `=` is
 * given as a value without a keyword.
 */
export function* eachRecord(data: Buffer, headerOffset: number): Generator<[string, ByteString]> {
  for (let at = 0; at < data.length;) {
    if (data[at] === 0 && isAllZeros(data.subarray(at))) return;
    const space = data.indexOf(SPACE, at);
    const end = at + parseWhole(data.toString('latin1', at, Math.min(space, at + 20)));
    if (!(at < space && space < end && data[end - 1] === NEWLINE)) {
      throw badHeader(headerOffset, 'has a malformed pax record');
    }
    let equals = space;
    while (equals < end && data[equals] !== EQUALS) equals++;
    if (equals === end) equals = space;
    const value = byteString(data.toString('latin1', equals + 1, end - 1));
    yield [data.toString('latin1', space + 1, equals), value];
    at = end;
  }
}

/** A header can hold millions of records, so a job checks its pace once in this many. */
export const RECORDS_PER_STEP = 64;

/** Parses the records of a pax header, and stops once it has `mostKeywords`. */
export async function parseRecords(
  data: Buffer,
  headerOffset: number,
  pace: Pace | undefined,
  oddities: Set<Oddity>,
  mostKeywords = Infinity,
): Promise<PaxRecords> {
  const records = new Map<string, ByteString>();
  const sparseMap: string[] = [];
  let count = 0;
  for (const [keyword, value] of eachRecord(data, headerOffset)) {
    if (++count % RECORDS_PER_STEP === 0 && pace?.due() === true) await pace.pause();
    if (keyword === '') oddities.add('bare-pax-record');
    // Sparse format 0.0 repeats two keywords. Joined up, they are format 0.1's single record.
    else if (keyword === 'GNU.sparse.offset' || keyword === 'GNU.sparse.numbytes')
      sparseMap.push(value);
    else if (records.set(keyword, value).size === mostKeywords) break;
  }
  if (sparseMap.length > 0) records.set('GNU.sparse.map', byteString(sparseMap.join(',')));
  return records;
}

export function formatRecords(records: PaxRecords): Buffer {
  let data = '';
  for (const [keyword, value] of records) {
    const rest = ` ${keyword}=${value}\n`;
    // The length's own digits count, and can carry it over a power of ten.
    const digits = String(rest.length + String(rest.length).length).length;
    data += `${rest.length + digits}${rest}`;
  }
  return Buffer.from(data, 'latin1');
}

/**
 * Parses a decimal number without sign or fraction. It gives NaN for other text, and for a number
 * that cannot be held exactly.
 */
export function parseWhole(text: string | undefined): number {
  const value = text !== undefined && /^\d+$/.test(text) ? Number(text) : NaN;
  return Number.isSafeInteger(value) ? value : NaN;
}

export interface Time {
  readonly seconds: number;
  readonly nanos: number;
}

const NANOS = 1_000_000_000;

/** Seconds are rounded down, so -1.25 is -2 and 750 million nanoseconds. */
export function parseTime(text: string): Time | undefined {
  const match = /^(-?)(\d{1,20})(?:\.(\d*))?$/.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction = ''] = match;
  const seconds = Number(whole);
  const nanos = Number(fraction.slice(0, 9).padEnd(9, '0'));
  if (sign === '') return { seconds, nanos };
  return nanos === 0
    ? { seconds: 0 - seconds, nanos }
    : { seconds: -seconds - 1, nanos: NANOS - nanos };
}

export function formatTime({ seconds, nanos }: Time): string {
  if (nanos === 0) return BigInt(seconds).toString();
  const [whole, fraction] = seconds < 0 ? [`-${-seconds - 1}`, NANOS - nanos] : [seconds, nanos];
  return `${whole}.${String(fraction).padStart(9, '0').replace(/0+$/, '')}`;
}
