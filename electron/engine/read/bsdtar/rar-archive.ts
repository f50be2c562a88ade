// This file finds what bsdtar does not notice about a RAR archive: a cut, a further volume, and a
// wrong CRC on a file that is not compressed.
import { crc32 } from 'node:zlib';
import { atByte } from '../../../../shared/format.js';
import { byteString, type ByteString, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { Pace } from '../../base/job.js';
import type { Input } from '../../io/input.js';
import { beforeNul } from '../../model/name.js';
import type { Fault, InspectionOptions } from './inspection.js';

/** The fields that are read lie within this many bytes of a header's start. */
const FIELDS_BYTES = 4096;
const CHUNK_BYTES = 256 * 1024;

/** An archive is a row of these. Each is a header, and then its data. */
interface Block {
  readonly headerBytes: number;
  readonly dataBytes: number;
  readonly ends?: 'archive' | 'volume' | undefined;
  /** Only a file that is not compressed has this. */
  readonly stored?: { readonly name: ByteString; readonly crc: number } | undefined;
}

export async function inspectRar(rar: Input, job: InspectionOptions): Promise<Fault> {
  const pace = new Pace({ signal: job.signal });
  const buffer = Buffer.alloc(CHUNK_BYTES);
  // Past the end of the file, every field reads as zero.
  const headerAt = (position: number): Buffer => {
    const bytes = buffer.subarray(0, FIELDS_BYTES).fill(0);
    if (position < rar.size) rar.readAt(bytes, position);
    return bytes;
  };
  const crcOf = async (start: number, end: number): Promise<number> => {
    let crc = 0;
    for (let at = start; at < end; at += CHUNK_BYTES) {
      if (pace.due()) await pace.pause();
      const chunk = buffer.subarray(0, Math.min(CHUNK_BYTES, end - at));
      crc = crc32(chunk.subarray(0, rar.readAt(chunk, at)), crc);
    }
    return crc;
  };

  const isVersion5 = headerAt(0)[6] === 1;
  // Only the older version may do without a block that marks its end.
  for (let at = isVersion5 ? 8 : 7; isVersion5 || at < rar.size;) {
    if (pace.due()) await pace.pause();
    const { headerBytes, dataBytes, ends, stored } = (isVersion5 ? block5 : block4)(headerAt(at));
    const start = at + headerBytes;
    at = start + dataBytes;
    if (at > rar.size) {
      const message = `The RAR archive is cut off ${atByte(rar.size)}.`;
      return new TarsierError('truncated', message, { offset: rar.size });
    }
    if (stored !== undefined && dataBytes > 0 && stored.crc !== (await crcOf(start, at))) {
      const message = `The content of ${quotedName(stored.name)} is damaged: its CRC does not match.`;
      return new TarsierError('bad-compression', message, { offset: start });
    }
    if (ends === 'archive') return undefined;
    if (ends === 'volume') {
      const message = 'The RAR archive goes on in another volume, which Tarsier does not read.';
      return new TarsierError('unsupported', message);
    }
  }
  job.onDoubt(
    'The RAR archive has no end marker, so it may be cut off and lack entries; only RAR 2 and older leave that out as a rule.',
  );
  return undefined;
}

const V4 = {
  types: { file: 0x74, service: 0x7a, end: 0x7b },
  flags: { nextVolume: 0x1, split: 0x3, large: 0x100, hasData: 0x8000 },
  at: { type: 2, flags: 3, size: 5, data: 7, crc: 16, method: 25, nameLength: 26, rest: 32 },
  stored: 0x30,
};

function block4(bytes: Buffer): Block {
  const { types, at } = V4;
  const type = bytes[at.type];
  const has = (flag: number): boolean => (bytes.readUInt16LE(at.flags) & flag) !== 0;
  const headerBytes = Math.max(at.data, bytes.readUInt16LE(at.size));
  if (type === types.end) {
    return { headerBytes, dataBytes: 0, ends: has(V4.flags.nextVolume) ? 'volume' : 'archive' };
  }
  const isFile = type === types.file || type === types.service;
  const isLarge = isFile && has(V4.flags.large);
  const low = isFile || has(V4.flags.hasData) ? bytes.readUInt32LE(at.data) : 0;
  const dataBytes = low + (isLarge ? bytes.readUInt32LE(at.rest) * 2 ** 32 : 0);
  if (type !== types.file || bytes[at.method] !== V4.stored || has(V4.flags.split)) {
    return { headerBytes, dataBytes };
  }
  const name = nameAt(bytes, at.rest + (isLarge ? 8 : 0), bytes.readUInt16LE(at.nameLength));
  return { headerBytes, dataBytes, stored: { name, crc: bytes.readUInt32LE(at.crc) } };
}

const V5 = {
  types: { file: 2, end: 5 },
  flags: { hasExtra: 0x1, hasData: 0x2, split: 0x18 },
  fileFlags: { hasTime: 0x2, hasCrc: 0x4 },
  nextVolume: 0x1,
  methodBits: 0x380,
};

/** After the header's own CRC, its numbers follow each other in seven bits to a byte. */
function block5(bytes: Buffer): Block {
  let at = 4;
  const number = (): number => {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80 && shift < 70; shift += 7) {
      byte = bytes.readUInt8(at++);
      value += (byte & 0x7f) * 2 ** shift;
    }
    return value;
  };
  const size = number();
  const headerBytes = at + size;
  const [type, flags] = [number(), number()];
  if (flags & V5.flags.hasExtra) number();
  const dataBytes = flags & V5.flags.hasData ? number() : 0;
  const ownFlags = number();
  if (type === V5.types.end) {
    return { headerBytes, dataBytes, ends: ownFlags & V5.nextVolume ? 'volume' : 'archive' };
  }
  if (type !== V5.types.file || flags & V5.flags.split || !(ownFlags & V5.fileFlags.hasCrc)) {
    return { headerBytes, dataBytes };
  }
  // The unpacked size, the attributes and the time come before the CRC.
  number();
  number();
  if (ownFlags & V5.fileFlags.hasTime) at += 4;
  const crc = bytes.readUInt32LE(at);
  at += 4;
  const [compression, , nameLength] = [number(), number(), number()];
  const stored =
    compression & V5.methodBits ? undefined : { name: nameAt(bytes, at, nameLength), crc };
  return { headerBytes, dataBytes, stored };
}

function nameAt(bytes: Buffer, start: number, length: number): ByteString {
  return beforeNul(byteString(bytes.subarray(start, start + length).toString('latin1')));
}
