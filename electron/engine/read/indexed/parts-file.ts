import { randomUUID } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { SavedParts } from '../../base/storable.js';
import { fs, writeFully } from '../../io/disk.js';

// This module stores an index in a file. The file has a label, then each part after its length,
// then the CRC-32 of the lengths and parts.
const LENGTH_BYTES = 6;
const CRC_BYTES = 4;

/** Readers see the old file or the new one. What a power cut leaves fails its checksum. */
export function writeParts(path: string, label: Buffer, parts: readonly Uint8Array[]): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    const fd = fs.openSync(draft, 'wx', 0o600);
    try {
      writeFully(fd, label);
      let crc = 0;
      for (const part of parts) {
        const length = Buffer.alloc(LENGTH_BYTES);
        length.writeUIntLE(part.length, 0, LENGTH_BYTES);
        crc = extended(extended(crc, length), part);
        writeFully(fd, length);
        writeFully(fd, part);
      }
      const trailer = Buffer.alloc(CRC_BYTES);
      trailer.writeUInt32LE(crc);
      writeFully(fd, trailer);
    } finally {
      fs.closeSync(fd);
    }
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Gives undefined if the file has another label, is damaged, or has a part above `mostBytes`. */
export function readParts(path: string, label: Buffer, mostBytes: number): SavedParts | undefined {
  const fd = fs.openSync(path, 'r');
  try {
    let left = fs.fstatSync(fd).size;
    const take = (length: number): Buffer<ArrayBuffer> | undefined => {
      if (length > Math.min(left, mostBytes)) return undefined;
      const bytes = Buffer.from(new ArrayBuffer(length));
      left -= length;
      return length === 0 || fs.readSync(fd, bytes) === length ? bytes : undefined;
    };
    if (take(label.length)?.equals(label) !== true) return undefined;

    const parts: ArrayBuffer[] = [];
    let crc = 0;
    while (left > CRC_BYTES) {
      const length = take(LENGTH_BYTES);
      const part = length && take(length.readUIntLE(0, LENGTH_BYTES));
      if (length === undefined || part === undefined) return undefined;
      crc = extended(extended(crc, length), part);
      parts.push(part.buffer);
    }
    if (parts.length === 0 || take(CRC_BYTES)?.readUInt32LE() !== crc) return undefined;
    parts.reverse();
    return { next: () => parts.pop() ?? new ArrayBuffer(0) };
  } finally {
    fs.closeSync(fd);
  }
}

/** zlib takes an empty buffer for a request to start afresh. */
function extended(crc: number, bytes: Uint8Array): number {
  return bytes.length === 0 ? crc : crc32(bytes, crc);
}
