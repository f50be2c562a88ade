// This file reads local headers and directory records as plain numbers.
import { byteString, type ByteString } from '../../base/byte-string.js';
import { type Extras, parseExtras } from './extras.js';
import {
  CENTRAL,
  type CommonField,
  type Layout,
  LOCAL,
  MOST_32,
  readField,
  startsRecord,
} from './layout.js';
import type { ReadAhead } from './read-ahead.js';

/** A local header says nothing of the system, the attributes or the offset. */
export interface ZipRecord {
  /**
   * These say where the record itself is, and how long it is with all that follows its fixed part.
   */
  readonly offset: number;
  readonly length: number;
  readonly name: ByteString;
  readonly flags: number;
  readonly method: number;
  readonly time: number;
  readonly date: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
  readonly extras: Extras;
  readonly host: number | undefined;
  readonly attributes: number;
  /** The offset is as stated, so it does not count whatever has been put in front of the zip. */
  readonly localOffset: number;
}

export function localHeaderAt(file: ReadAhead, offset: number): ZipRecord | undefined {
  return recordAt(file, offset, LOCAL);
}

export function directoryRecordAt(file: ReadAhead, offset: number): ZipRecord | undefined {
  return recordAt(file, offset, CENTRAL);
}

/** Gives undefined unless a whole record of that kind is there. */
function recordAt(
  file: ReadAhead,
  offset: number,
  kind: Layout<CommonField>,
): ZipRecord | undefined {
  const { fields } = kind;
  const isCentral = kind === CENTRAL;
  const fixed = file.at(offset, kind.size);
  if (!startsRecord(fixed, kind)) return undefined;
  const nameEnd = kind.size + readField(fixed, fields.nameLength);
  const extraEnd = nameEnd + readField(fixed, fields.extraLength);
  const length = extraEnd + (isCentral ? readField(fixed, CENTRAL.fields.commentLength) : 0);
  const bytes = file.at(offset, length);
  if (bytes.length < length) return undefined;

  const extras = parseExtras(bytes, nameEnd, extraEnd);
  // The zip64 field holds, in this order, those of the three values that did not fit.
  let widened = 0;
  const wide = (value: number): number =>
    value === MOST_32 ? (extras.zip64?.[widened++] ?? value) : value;
  const size = wide(readField(bytes, fields.size));
  const packedSize = wide(readField(bytes, fields.packedSize));
  return {
    offset,
    length,
    name: byteString(bytes.toString('latin1', kind.size, nameEnd)),
    flags: readField(bytes, fields.flags),
    method: readField(bytes, fields.method),
    time: readField(bytes, fields.time),
    date: readField(bytes, fields.date),
    crc: readField(bytes, fields.crc),
    packedSize,
    size,
    extras,
    host: isCentral ? readField(bytes, CENTRAL.fields.madeBy) >> 8 : undefined,
    attributes: isCentral ? readField(bytes, CENTRAL.fields.externalAttributes) : 0,
    localOffset: isCentral ? wide(readField(bytes, CENTRAL.fields.localOffset)) : offset,
  };
}
