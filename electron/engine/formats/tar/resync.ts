// This file finds the next header after damage, or after the end marker.

import type { Cursor } from './cursor.js';
import { hasValidChecksum, isAllZeros } from './fields.js';
import { BLOCK_SIZE, USTAR } from './layout.js';

export interface Gap {
  /** Says whether the cursor now stands at a header, rather than at the end of the stream. */
  readonly foundHeader: boolean;
  /** Says whether anything but zeros was passed over. */
  readonly hadData: boolean;
}

const STEP = 64 * 1024;

/**
 * Moves to the next block with a valid checksum. Damage can add or drop bytes, so a header with
 * the ustar magic is found at any offset; a V7 header has none, and is found only on the grid.
 */
export async function seekHeader(cursor: Cursor): Promise<Gap> {
  let hadData = false;
  let carried: Buffer = Buffer.alloc(0);
  for (;;) {
    const piece = await cursor.piece(STEP);
    if (piece === undefined)
      return { foundHeader: false, hadData: hadData || !isAllZeros(carried) };
    const window = Buffer.concat([carried, piece]);
    const found = isAllZeros(window)
      ? undefined
      : headerIn(window, cursor.position - window.length);
    const passed = found ?? Math.max(0, window.length - BLOCK_SIZE + 1);
    hadData ||= !isAllZeros(window.subarray(0, passed));
    carried = window.subarray(passed);
    if (found !== undefined) {
      cursor.unread(carried);
      return { foundHeader: true, hadData };
    }
  }
}

function headerIn(window: Buffer, position: number): number | undefined {
  const nextMagic = (from: number): number => {
    const at = window.indexOf('ustar', from + USTAR.magic.offset, 'latin1');
    return at < 0 ? Infinity : at - USTAR.magic.offset;
  };
  let onGrid = (BLOCK_SIZE - (position % BLOCK_SIZE)) % BLOCK_SIZE;
  let byMagic = nextMagic(0);
  for (;;) {
    const at = Math.min(onGrid, byMagic);
    if (at + BLOCK_SIZE > window.length) return undefined;
    if (hasValidChecksum(window.subarray(at, at + BLOCK_SIZE))) return at;
    if (at === onGrid) onGrid += BLOCK_SIZE;
    if (at === byMagic) byMagic = nextMagic(at + 1);
  }
}
