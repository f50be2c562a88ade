// This file decrypts the two kinds of encryption that zips have in practice: WinZip's AES, and
// PKWARE's old scheme.
import { createCipheriv, createHmac, pbkdf2Sync } from 'node:crypto';
import { FLAGS } from './layout.js';
import type { ZipRecord } from './record.js';

export interface Cipher {
  /** An entry's data lies between this many bytes and that many. */
  readonly headBytes: number;
  readonly tailBytes: number;
  /** Says whether a password that `start` accepts may well be wrong all the same. */
  readonly isEasilyFooled: boolean;
  /** Gives undefined if the head shows that the password is wrong. */
  start(password: Buffer, head: Buffer): Decryption | undefined;
}

export interface Decryption {
  /** Gives the plain bytes in a buffer of their own. */
  update(bytes: Buffer): Buffer;
  /** Says whether the tail vouches for all that `update` was given. */
  isAuthentic(tail: Buffer): boolean;
}

/** Gives undefined for a scheme that is neither. */
export function cipherOf(record: ZipRecord): Cipher | undefined {
  if (record.flags & FLAGS.strongEncryption) return undefined;
  const { aes } = record.extras;
  if (aes === undefined) return oldCipher(record);
  return [16, 24, 32].includes(aes.keyBytes) ? aesCipher(aes.keyBytes) : undefined;
}

const AES_BLOCK = 16;
const KEY_ROUNDS = 1000;
const VERIFIER_BYTES = 2;
const AUTHENTICATION_BYTES = 10;

function aesCipher(keyBytes: number): Cipher {
  const saltBytes = keyBytes / 2;
  return {
    headBytes: saltBytes + VERIFIER_BYTES,
    tailBytes: AUTHENTICATION_BYTES,
    isEasilyFooled: false,
    start(password, head) {
      const salt = head.subarray(0, saltBytes);
      const keys = pbkdf2Sync(password, salt, KEY_ROUNDS, 2 * keyBytes + VERIFIER_BYTES, 'sha1');
      if (!keys.subarray(2 * keyBytes).equals(head.subarray(saltBytes))) return undefined;
      const keyStream = counterStream(keys.subarray(0, keyBytes));
      const code = createHmac('sha1', keys.subarray(keyBytes, 2 * keyBytes));
      return {
        update(bytes) {
          code.update(bytes);
          const plain = keyStream(bytes.length);
          for (let at = 0; at < plain.length; at++) plain[at] = (plain[at] ?? 0) ^ (bytes[at] ?? 0);
          return plain;
        },
        isAuthentic: (tail) => code.digest().subarray(0, AUTHENTICATION_BYTES).equals(tail),
      };
    },
  };
}

/** WinZip's counter is little-endian and starts at 1, so the usual counter mode does not fit. */
function counterStream(key: Buffer): (length: number) => Buffer {
  const blocks = createCipheriv(`aes-${8 * key.length}-ecb`, key, null);
  let counter = 0;
  let unused = Buffer.alloc(0);
  return (length) => {
    const counters = Buffer.alloc(
      AES_BLOCK * Math.ceil(Math.max(0, length - unused.length) / AES_BLOCK),
    );
    for (let at = 0; at < counters.length; at += AES_BLOCK) counters.writeUIntLE(++counter, at, 6);
    const stream = Buffer.concat([unused, blocks.update(counters)]);
    unused = stream.subarray(length);
    return stream.subarray(0, length);
  };
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crcStep(crc: number, byte: number): number {
  return (crc >>> 8) ^ (CRC_TABLE[(crc ^ byte) & 0xff] ?? 0);
}

/** Holds the three keys of the old scheme, which every byte of plain text stirs. */
class OldKeys {
  private first = 0x12345678;
  private second = 0x23456789;
  private third = 0x34567890;

  stir(byte: number): void {
    this.first = crcStep(this.first, byte);
    this.second = (Math.imul(this.second + (this.first & 0xff), 134775813) + 1) | 0;
    this.third = crcStep(this.third, this.second >>> 24);
  }

  decrypt(bytes: Buffer): Buffer {
    const plain = Buffer.allocUnsafe(bytes.length);
    for (let at = 0; at < bytes.length; at++) {
      const seed = (this.third & 0xffff) | 2;
      const byte = ((bytes[at] ?? 0) ^ (Math.imul(seed, seed ^ 1) >>> 8)) & 0xff;
      plain[at] = byte;
      this.stir(byte);
    }
    return plain;
  }
}

function oldCipher({ flags, time, crc }: ZipRecord): Cipher {
  // A writer that did not know the CRC yet ends the head with a byte of the time instead.
  const expected = flags & FLAGS.descriptor ? [time >>> 8, crc >>> 24] : [crc >>> 24];
  return {
    headBytes: 12,
    tailBytes: 0,
    isEasilyFooled: true,
    start(password, head) {
      const keys = new OldKeys();
      for (const byte of password) keys.stir(byte);
      if (!expected.includes(keys.decrypt(head).readUInt8(head.length - 1))) return undefined;
      return { update: (bytes) => keys.decrypt(bytes), isAuthentic: () => true };
    },
  };
}
