import { fromText, TarsierError, toBytes } from '../engine/base/index.js';
import { BLOCK_SIZE, encodeHeader, formatOf, LAYOUTS } from '../engine/formats/tar/index.js';
import { isStored, NO_RECORDS } from '../engine/model/index.js';
import { type EntryInfo, HeaderEntry } from './entry.js';

/**
 * Gives all the blocks before an entry's content: extension headers with their data, its own
 * header, and any sparse map. For a new or changed entry, they are those that `write` would give
 * it.
 */
export function headerBytes(entry: EntryInfo): Buffer {
  const { header } = HeaderEntry.partsOf(entry);
  const stored = isStored(header) ? header.bytes : undefined;
  return Buffer.from(stored ?? encodeHeader(header, 'pax', NO_RECORDS));
}

export interface HeaderField {
  readonly name: string;
  readonly offset: number;
  readonly bytes: Buffer;
}

/** Gives the fields of the header block that `bytes` start with, in the layout of its dialect. */
export function headerFields(bytes: Uint8Array): HeaderField[] {
  if (bytes.length < BLOCK_SIZE) {
    throw new TarsierError('invalid-argument', `A header block has ${BLOCK_SIZE} bytes.`);
  }
  const block = Buffer.from(bytes.subarray(0, BLOCK_SIZE));
  return Object.entries(LAYOUTS[formatOf(block)]).map(([name, { offset, length }]) => ({
    name,
    offset,
    bytes: block.subarray(offset, offset + length),
  }));
}

/**
 * Gives the exact bytes of a pax record, the entry's own or else a global one. Attributes may be
 * binary.
 */
export function paxValue(entry: EntryInfo, keyword: string): Buffer | undefined {
  const { header } = HeaderEntry.partsOf(entry);
  const key = fromText(keyword);
  const value = header.pax.get(key) ?? (isStored(header) ? header.globalPax.get(key) : undefined);
  return value === undefined ? undefined : toBytes(value);
}
