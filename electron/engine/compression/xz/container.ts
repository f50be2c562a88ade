// This file reads and writes the .xz container. A stream is a header, blocks, an index of them and
// a footer. liblzma is given one block at a time, which is what lets blocks be decoded in parallel,
// sought and salvaged.
import { crc32 } from 'node:zlib';
import type { InputWindow } from '../input-window.js';

const STREAM_HEADER_BYTES = 12;
const FOOTER_BYTES = 12;
export const LARGEST_BLOCK_HEADER = 1024;
/** At the index, this byte stands where the next block's header would. */
export const INDEX_INDICATOR = 0;

const CRC64 = 4;
export const WRITTEN_CHECK = CRC64;
/** Gives the length of each kind of check: none, CRC32, CRC64 and SHA-256. */
const CHECK_BYTES: Readonly<Record<number, number>> = { 0: 0, 1: 4, [CRC64]: 8, 10: 32 };
const LONGEST_NUMBER = 9;

export interface IndexRecord {
  /** The block is this long without its padding. */
  readonly unpadded: number;
  readonly uncompressed: number;
}

export function paddingFor(length: number): number {
  return (4 - (length % 4)) % 4;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** Numbers take seven bits a byte, lowest first. */
function encodeNumber(value: number): number[] {
  return value < 0x80
    ? [value]
    : [(value % 0x80) | 0x80, ...encodeNumber(Math.floor(value / 0x80))];
}

/** Reads a number. Where the bytes hold no whole one, `end` lies past them or too far on. */
function decodeNumber(bytes: Uint8Array, at: number): { value: number; end: number } {
  let value = 0;
  for (let index = 0; ; index++) {
    const byte = bytes[at + index] ?? 0;
    value += (byte & 0x7f) * 0x80 ** index;
    if (byte < 0x80 || index === LONGEST_NUMBER) return { value, end: at + index + 1 };
  }
}

export function encodeRecord({ unpadded, uncompressed }: IndexRecord): Buffer {
  return Buffer.from([...encodeNumber(unpadded), ...encodeNumber(uncompressed)]);
}

export function streamHeader(check: number): Buffer {
  const flags = Uint8Array.of(0, check);
  return Buffer.concat([Buffer.from('fd377a585a00', 'hex'), flags, uint32(crc32(flags))]);
}

function footer(check: number, indexBytes: number): Buffer {
  const fields = Buffer.concat([uint32((indexBytes / 4 - 1) >>> 0), Uint8Array.of(0, check)]);
  return Buffer.concat([uint32(crc32(fields)), fields, Buffer.from('YZ')]);
}

export function indexAndFooter(check: number, records: readonly IndexRecord[]): Buffer {
  const count = Uint8Array.from([INDEX_INDICATOR, ...encodeNumber(records.length)]);
  const list = Buffer.concat([count, ...records.map(encodeRecord)]);
  const index = Buffer.concat([list, Buffer.alloc(paddingFor(list.length))]);
  return Buffer.concat([index, uint32(crc32(index)), footer(check, index.length + 4)]);
}

/** Gives the one block of a stream that liblzma wrote, with its length less the padding. */
export function onlyBlock(stream: Buffer): { block: Buffer; unpadded: number } {
  const indexBytes = (stream.readUInt32LE(stream.length - 8) + 1) * 4;
  const indexStart = stream.length - FOOTER_BYTES - indexBytes;
  const block = stream.subarray(STREAM_HEADER_BYTES, indexStart);
  return { block, unpadded: decodeNumber(stream, indexStart + 2).value };
}

/** Gives the kind of check that the stream's blocks have. */
export async function readStreamHeader(input: InputWindow): Promise<number> {
  const header = await input.need(STREAM_HEADER_BYTES);
  if (crc32(header.subarray(6, 8)) !== header.readUInt32LE(8)) throw input.fault('corrupt');
  const check = header.readUInt16BE(6);
  if (!(check in CHECK_BYTES)) throw input.fault('feature');
  input.advance(STREAM_HEADER_BYTES);
  return check;
}

export function checkBytes(check: number): number {
  return CHECK_BYTES[check] ?? 0;
}

export function blockHeaderBytes(firstByte: number): number {
  return (firstByte + 1) * 4;
}

export function isBlockHeader(bytes: Buffer, at: number): boolean {
  const crcAt = at + blockHeaderBytes(bytes[at] ?? 0) - 4;
  const hasReservedFlags = ((bytes[at + 1] ?? 0) & 0x3c) !== 0;
  if (crcAt === at || crcAt + 4 > bytes.length || hasReservedFlags) return false;
  return crc32(bytes.subarray(at, crcAt)) === bytes.readUInt32LE(crcAt);
}

/** Gives the uncompressed size, which the encoders that write many blocks put in their headers. */
export function declaredSize(header: Buffer): number | undefined {
  const flags = header.readUInt8(1);
  if (!(flags & 0x80)) return undefined;
  return decodeNumber(header, flags & 0x40 ? decodeNumber(header, 2).end : 2).value;
}

/**
 * Gives the sizes of the LZMA2 chunk that comes next, header included, or undefined at the end
 * marker. Adding these up finds the end of a block without decoding it, even in a pipe.
 */
export async function peekChunk(
  input: InputWindow,
): Promise<{ stored: number; uncompressed: number } | undefined> {
  const control = (await input.need(1)).readUInt8();
  if (control === 0) return undefined;
  if (control <= 2) {
    const uncompressed = (await input.need(3)).readUInt16BE(1) + 1;
    return { stored: 3 + uncompressed, uncompressed };
  }
  if (control < 0x80) throw input.fault('corrupt');
  const header = await input.need(5);
  return {
    stored: (control >= 0xc0 ? 6 : 5) + header.readUInt16BE(3) + 1,
    uncompressed: (header.readUIntBE(0, 3) & 0x1fffff) + 1,
  };
}

/**
 * Reads and checks the end of a stream. `recordsCrc` covers the records of the blocks as they were
 * found, and is undefined unless all were seen.
 */
export async function readIndexAndFooter(
  input: InputWindow,
  check: number,
  recordsCrc: number | undefined,
): Promise<void> {
  const start = input.position;
  let crc = 0;
  const take = async (length: number): Promise<void> => {
    if (length > 0) crc = crc32(await input.take(length), crc);
  };
  const takeNumber = async (): Promise<number> => {
    const { value, end } = decodeNumber(await input.peek(LONGEST_NUMBER), 0);
    if (end > LONGEST_NUMBER) throw input.fault('corrupt');
    await take(end);
    return value;
  };

  await take(1);
  let listedCrc = 0;
  for (let left = await takeNumber(); left > 0; left--) {
    const record = { unpadded: await takeNumber(), uncompressed: await takeNumber() };
    if (record.unpadded === 0) throw input.fault('corrupt');
    listedCrc = crc32(encodeRecord(record), listedCrc);
  }
  await take(paddingFor(input.position - start));
  const expected = Buffer.concat([uint32(crc), footer(check, input.position + 4 - start)]);
  const isSound = expected.equals(await input.need(expected.length));
  if (!isSound || listedCrc !== (recordsCrc ?? listedCrc)) throw input.fault('corrupt', start);
  input.advance(expected.length);
}
