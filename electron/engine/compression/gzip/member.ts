// This file handles the header and trailer around the deflate data of a gzip member (RFC 1952).
import { crc32 } from 'node:zlib';
import type { InputWindow } from '../input-window.js';

/** Deflate can refer back this far. */
export const WINDOW_BYTES = 32 * 1024;

const FLAGS = { headerCrc: 0x02, extra: 0x04, name: 0x08, comment: 0x10, reserved: 0xe0 };

/** This header states deflate, no name, no time, and Unix as the system, wherever it is written. */
export const PLAIN_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);

export async function skipHeader(input: InputWindow): Promise<void> {
  const flags = (await input.need(PLAIN_HEADER.length)).readUInt8(3);
  if (flags & FLAGS.reserved) throw input.fault('corrupt');
  let crc = 0;
  const take = async (length: number): Promise<Buffer> => {
    const bytes = await input.take(length);
    if (length > 0) crc = crc32(bytes, crc);
    return bytes;
  };
  const skipText = async (): Promise<void> => {
    for (let end = -1; end === -1;) {
      const bytes = await input.peek();
      end = bytes.indexOf(0);
      await take(end === -1 ? Math.max(1, bytes.length) : end + 1);
    }
  };

  await take(PLAIN_HEADER.length);
  if (flags & FLAGS.extra) await take((await take(2)).readUInt16LE());
  if (flags & FLAGS.name) await skipText();
  if (flags & FLAGS.comment) await skipText();
  if (flags & FLAGS.headerCrc && (await input.take(2)).readUInt16LE() !== (crc & 0xffff)) {
    throw input.fault('checksum', input.position - 2);
  }
}

/** Keeps the CRC and the length of a member's content so far, as its trailer holds them. */
export class Trailer {
  static readonly BYTES = 8;
  readonly bytes = Buffer.alloc(Trailer.BYTES);

  add(content: Uint8Array): void {
    // Some releases of Node answer 0 for empty data, whatever the CRC so far.
    if (content.length === 0) return;
    this.bytes.writeUInt32LE(crc32(content, this.bytes.readUInt32LE(0)), 0);
    this.bytes.writeUInt32LE((this.bytes.readUInt32LE(4) + content.length) >>> 0, 4);
  }
}
