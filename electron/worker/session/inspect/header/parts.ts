import type { HeaderField } from '../../../../../shared/header-view.js';
import {
  BLOCK_SIZE,
  hasValidChecksum,
  padded,
  readFlag,
  readNumber,
  SPECIAL_FLAGS,
  V7,
} from '../../../../engine/formats/tar/index.js';
import type { PartKind } from './explanations.js';

/** Holds one header block, or all the blocks of data that belong to one. */
export interface Part {
  readonly kind: PartKind;
  /** The part starts at this offset in the tar stream. */
  readonly offset: number;
  /** The bytes are always whole blocks. */
  readonly bytes: Buffer;
  /** This many of the bytes are not padding, as far as a header says. */
  readonly size: number;
  /** A zip's record comes with its fields, and is not made of blocks. */
  readonly fields?: readonly HeaderField[];
}

const EXTENSIONS: Readonly<Record<string, readonly [header: PartKind, data: PartKind]>> = {
  [SPECIAL_FLAGS.pax]: ['paxHeader', 'paxRecords'],
  [SPECIAL_FLAGS.solarisPax]: ['paxHeader', 'paxRecords'],
  [SPECIAL_FLAGS.globalPax]: ['globalHeader', 'globalRecords'],
  [SPECIAL_FLAGS.longName]: ['longNameHeader', 'longName'],
  [SPECIAL_FLAGS.longLink]: ['longLinkHeader', 'longLink'],
  [SPECIAL_FLAGS.volumeLabel]: ['label', 'labelData'],
};

/**
 * Splits the blocks that come before an entry's content, which begin at `offset` in the stream.
 * Gives nothing if they are not all headers and their data, as where salvage passed over damage.
 */
export function splitParts(blocks: Buffer, offset: number): Part[] {
  const parts: Part[] = [];
  let at = 0;
  const take = (kind: PartKind, size: number): void => {
    if (size === 0) return;
    parts.push({ kind, offset: offset + at, bytes: blocks.subarray(at, at + padded(size)), size });
    at += padded(size);
  };
  while (at < blocks.length) {
    const block = blocks.subarray(at, at + BLOCK_SIZE);
    if (block.length < BLOCK_SIZE || !hasValidChecksum(block)) return [];
    const typeflag = readFlag(block, V7.typeflag);
    const extension = EXTENSIONS[typeflag];
    take(extension?.[0] ?? 'entry', BLOCK_SIZE);
    if (extension === undefined) {
      take(
        typeflag === SPECIAL_FLAGS.sparseFile ? 'sparseBlocks' : 'sparseLines',
        blocks.length - at,
      );
    } else {
      const size = readNumber(block, V7.size);
      if (!(size >= 0 && at + size <= blocks.length)) return [];
      take(extension[1], size);
    }
  }
  return parts;
}
