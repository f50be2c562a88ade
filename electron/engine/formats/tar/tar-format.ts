import type { Format } from '../format.js';
import { TarAccess } from './access.js';
import { formatOf, hasValidChecksum, isAllZeros } from './fields.js';
import { BLOCK_SIZE } from './layout.js';
import { TarReader } from './reader.js';
import { TarWriter } from './writer.js';

function isHeaderBlock(head: Buffer): boolean {
  return head.length >= BLOCK_SIZE && hasValidChecksum(head.subarray(0, BLOCK_SIZE));
}

export const TAR: Format = {
  name: 'tar',
  recognises: isHeaderBlock,
  resembles: (head) =>
    formatOf(head) !== 'v7' ||
    (head.length >= BLOCK_SIZE && isAllZeros(head.subarray(0, BLOCK_SIZE))),
  read: (stream, options) => new TarReader(stream, options),
  access: (stream, known) => new TarAccess(stream, known),
  write: (sink, dialect) => new TarWriter(sink, dialect),
};
