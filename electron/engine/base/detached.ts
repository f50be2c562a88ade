import { type ByteString, fromBytes } from './byte-string.js';

/**
 * Gives the first `length` bytes as a string that, unlike a slice, does not keep the rest alive.
 */
export function detached(bytes: ByteString, length: number): ByteString {
  return fromBytes(Buffer.from(bytes.slice(0, length), 'latin1'));
}
