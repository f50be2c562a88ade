import { formatOf, hasValidChecksum, isAllZeros } from './fields.js';
import { BLOCK_SIZE } from './layout.js';

/** Says whether data begins with a sound header. */
export function startsTar(head: Buffer): boolean {
  return head.length >= BLOCK_SIZE && hasValidChecksum(head.subarray(0, BLOCK_SIZE));
}

/** Says whether data could be a tar, though perhaps a damaged or an empty one. */
export function resemblesTar(head: Buffer): boolean {
  return (
    startsTar(head) ||
    formatOf(head) !== 'v7' ||
    (head.length >= BLOCK_SIZE && isAllZeros(head.subarray(0, BLOCK_SIZE)))
  );
}
