import type { Extent } from '../../base/data-reader.js';
import type { StoredHeader } from '../../model/header.js';

const KEPT_BYTES = 1024;

/** A hole shrinks by a multiple of this, so that the UTF-16 or UTF-32 after it stays aligned. */
const WIDEST_CHARACTER = 4;

/**
 * Returns the header of a sparse file with the same data and shorter holes. Its lines and their
 * numbers are the same, and a terabyte of zeros need not be searched.
 */
export function withShortHoles(header: StoredHeader): StoredHeader {
  if (header.sparse === undefined) return header;
  const sparse: Extent[] = [];
  let end = 0;
  let shortenedEnd = 0;
  for (const { offset, length } of header.sparse) {
    const shortenedOffset = shortenedEnd + shortened(offset - end);
    sparse.push({ offset: shortenedOffset, length });
    end = offset + length;
    shortenedEnd = shortenedOffset + length;
  }
  return { ...header, sparse, size: shortenedEnd + shortened(header.size - end) };
}

function shortened(hole: number): number {
  return Math.min(hole, KEPT_BYTES + (hole % WIDEST_CHARACTER));
}
