// This file tells the formats other than tar from their first and last bytes. It loads none of
// their code.
import type { Input } from '../io/input.js';
import { BLOCK_SIZE } from './tar/layout.js';

/** A zip's end record lies within this many bytes of the file's end. */
export const ZIP_TAIL_BYTES = 128 * 1024;
const ZIP_END_BYTES = 22;
const TAR_END_MARKER_BYTES = 2 * BLOCK_SIZE;
export const ISO_DESCRIPTOR_OFFSET = 32 * 1024;

/**
 * Matches the header of a backup that is not encrypted. Its group says whether the tar is
 * compressed.
 */
export const PLAIN_ANDROID_BACKUP = /^ANDROID BACKUP\n\d{1,9}\n([01])\nnone\n/;
export const MAKESELF_SCRIPT = /^#!.*\n(?:#.*\n)*?# This script was generated using Makeself/;

/** Gives a test for data whose start, read as Latin-1, matches. */
export function startsLike(pattern: RegExp): (head: Buffer) => boolean {
  return (head) => pattern.test(head.toString('latin1', 0, 512));
}

/** Gives a test for data that starts with one of these, each written as Latin-1. */
export function startsWith(...signatures: readonly string[]): (head: Buffer) => boolean {
  return (head) =>
    signatures.some((signature) => head.toString('latin1', 0, signature.length) === signature);
}

/**
 * Recognises the kinds of cpio with headers in text, and the old binary one in either byte order.
 */
export function startsCpio(head: Buffer): boolean {
  return /^(?:07070[127][\da-f]{70}|(?:\xc7\x71|\x71\xc7).{24}[ -~])/is.test(
    head.toString('latin1', 0, 80),
  );
}

/** Says whether a zip follows something else, such as a program, or the rest of an earlier part. */
export function endsWithZip(file: Input): boolean {
  const tail = bytesAt(file, Math.max(0, file.size - ZIP_TAIL_BYTES), ZIP_TAIL_BYTES);
  // That would be a tar with a damaged start, whose last file is a zip.
  const endsInZeros = tail.subarray(-TAR_END_MARKER_BYTES).every((byte) => byte === 0);
  if (endsInZeros && file.size % BLOCK_SIZE === 0) return false;
  return (
    startsWith('PK\x05\x06')(tail.subarray(-ZIP_END_BYTES)) ||
    tail.includes('PK\x05\x06\0\0\0\0', 0, 'latin1') ||
    tail.includes('PK\x06\x07\0\0\0\0', 0, 'latin1')
  );
}

export function isIso(file: Input): boolean {
  return bytesAt(file, ISO_DESCRIPTOR_OFFSET + 1, 5).toString('latin1') === 'CD001';
}

function bytesAt(file: Input, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, file.readAt(bytes, position));
}
