// This file reads local headers and directory records as plain numbers.
import { byteString, type ByteString } from '../../base/byte-string.js';
import { type Extras, parseExtras } from './extras.js';
import { CENTRAL, type CommonField, type Layout, LOCAL, MOST_32, readField } from './layout.js';
import type { BufferedInput } from './buffered-input.js';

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

export function localHeaderAt(file: BufferedInput, offset: number): ZipRecord | undefined {
  return recordAt(file, offset, LOCAL);
}

export function directoryRecordAt(file: BufferedInput, offset: number): ZipRecord | undefined {
  return recordAt(file, offset, CENTRAL);
}

/** Gives undefined unless a whole record of that kind is there. */
function recordAt(
  file: BufferedInput,
  offset: number,
  kind: Layout<CommonField>,
): ZipRecord | undefined {
  const { fields } = kind;
  const isCentral = kind === CENTRAL;
  const length = lengthAt(file, offset, kind);
  const at = length === undefined ? undefined : file.hold(offset, length);
  if (length === undefined || at === undefined) return undefined;
  const bytes = file.buffer;
  const nameEnd = at + kind.size + readField(bytes, fields.nameLength, at);
  const extras = parseExtras(bytes, nameEnd, nameEnd + readField(bytes, fields.extraLength, at));
  // The zip64 field holds, in this order, those of the three values that did not fit.
  let widened = 0;
  const wide = (value: number): number =>
    value === MOST_32 ? (extras.zip64?.[widened++] ?? value) : value;
  const size = wide(readField(bytes, fields.size, at));
  const packedSize = wide(readField(bytes, fields.packedSize, at));
  return {
    offset,
    length,
    name: byteString(bytes.toString('latin1', at + kind.size, nameEnd)),
    flags: readField(bytes, fields.flags, at),
    method: readField(bytes, fields.method, at),
    time: readField(bytes, fields.time, at),
    date: readField(bytes, fields.date, at),
    crc: readField(bytes, fields.crc, at),
    packedSize,
    size,
    extras,
    host: isCentral ? readField(bytes, CENTRAL.fields.madeBy, at) >> 8 : undefined,
    attributes: isCentral ? readField(bytes, CENTRAL.fields.externalAttributes, at) : 0,
    localOffset: isCentral ? wide(readField(bytes, CENTRAL.fields.localOffset, at)) : offset,
  };
}

/**
 * Gives the length of a record with all that follows its fixed part, if one of that kind starts
 * there.
 */
function lengthAt(
  file: BufferedInput,
  offset: number,
  kind: Layout<CommonField>,
): number | undefined {
  const at = file.hold(offset, kind.size);
  const bytes = file.buffer;
  if (at === undefined || bytes.readUInt32LE(at) !== kind.signature) return undefined;
  const { nameLength, extraLength } = kind.fields;
  const comment = kind === CENTRAL ? readField(bytes, CENTRAL.fields.commentLength, at) : 0;
  return kind.size + readField(bytes, nameLength, at) + readField(bytes, extraLength, at) + comment;
}

/**
 * Reads only as much of a directory record as it takes to find the entry, which is much quicker.
 */
export function outlineAt(
  file: BufferedInput,
  offset: number,
): Pick<ZipRecord, 'length' | 'flags' | 'localOffset'> | undefined {
  const length = lengthAt(file, offset, CENTRAL);
  const at = length === undefined ? undefined : file.hold(offset, length);
  if (length === undefined || at === undefined) return undefined;
  const localOffset = readField(file.buffer, CENTRAL.fields.localOffset, at);
  if (localOffset === MOST_32) return directoryRecordAt(file, offset);
  return { length, flags: readField(file.buffer, CENTRAL.fields.flags, at), localOffset };
}
