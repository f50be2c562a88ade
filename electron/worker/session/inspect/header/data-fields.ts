import { formatCount } from '../../../../../shared/format.js';
import type { HeaderField } from '../../../../../shared/header-view.js';
import { byteString, type ByteString, fromBytes, toText } from '../../../../engine/base/index.js';
import { BLOCK_SIZE, eachRecord, SPARSE_EXTENSION } from '../../../../engine/formats/tar/index.js';
import { beforeNul, type Recoder } from '../../../../engine/model/index.js';
import { bytesText, extentText, recordValue } from '../wording.js';
import { blockFields } from './block-fields.js';
import { PARTS, recordExplanation } from './explanations.js';
import type { Part } from './parts.js';

/**
 * Says which bytes of a part are wanted. A part can hold a million fields, and a section shows few.
 */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface PlacedRecord {
  readonly keyword: string;
  readonly offset: number;
  readonly length: number;
  readonly value: ByteString;
}

export function* placedRecords({ bytes, size, offset: partOffset }: Part): Generator<PlacedRecord> {
  let offset = 0;
  for (const [keyword, value] of eachRecord(bytes.subarray(0, size), partOffset)) {
    const length = Number(bytes.toString('latin1', offset, bytes.indexOf(' ', offset)));
    yield { keyword, value, offset, length };
    offset += length;
  }
}

export function recordFields(part: Part, range: Range, recode?: Recoder): HeaderField[] {
  const fields: HeaderField[] = [];
  for (const { keyword, value: bytes, offset, length } of placedRecords(part)) {
    if (offset >= range.end) break;
    if (offset + length <= range.start) continue;
    const { value, note } = recordValue(keyword, bytes, recode);
    const name = toText(byteString(keyword));
    const reading = note === undefined ? undefined : `${note}.`;
    fields.push({ name, offset, length, value, reading, explanation: recordExplanation(keyword) });
  }
  return fields;
}

export function nameFields({ kind, bytes, size }: Part, recode?: Recoder): HeaderField[] {
  const text = beforeNul(fromBytes(bytes.subarray(0, size)));
  const [title, explanation] = PARTS[kind];
  const { value } = recordValue('path', recode?.(text) ?? text);
  const reading = `It is ${bytesText(text.length)} long.`;
  return [{ name: title.toLowerCase(), offset: 0, length: size, value, explanation, reading }];
}

export function sparseBlockFields({ bytes }: Part, range: Range): HeaderField[] {
  const fields: HeaderField[] = [];
  for (let at = range.start; at < range.end; at += BLOCK_SIZE) {
    for (const field of blockFields(bytes.subarray(at, at + BLOCK_SIZE), SPARSE_EXTENSION)) {
      fields.push({ ...field, offset: at + field.offset });
    }
  }
  return fields;
}

const COUNT_EXPLANATION =
  'How many extents follow, each an offset and a length on lines of their own.';
const EXTENT_EXPLANATION =
  'A stretch of the file that holds data. One of no length at the end marks a closing hole.';

export function sparseLineFields({ bytes }: Part, range: Range): HeaderField[] {
  let at = 0;
  const nextNumber = (): number => {
    const start = at;
    at = bytes.indexOf('\n', at) + 1;
    return Number(bytes.toString('latin1', start, at));
  };
  const count = nextNumber();
  const fields: HeaderField[] = [];
  if (at > range.start) {
    const value = formatCount(count);
    fields.push({ name: 'extents', offset: 0, length: at, value, explanation: COUNT_EXPLANATION });
  }
  for (let number = 1; number <= count && at < range.end; number++) {
    const offset = at;
    const extent = [nextNumber(), nextNumber()] as const;
    if (at <= range.start) continue;
    const name = `extent ${formatCount(number)}`;
    const value = extentText(...extent);
    fields.push({ name, offset, length: at - offset, value, explanation: EXTENT_EXPLANATION });
  }
  return fields;
}
