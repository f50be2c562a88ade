// This file finds what bsdtar does not notice about an RPM package.
import { atByte } from '../../../../shared/format.js';
import { TarsierError } from '../../base/error.js';
import type { Input } from '../../io/input.js';

const LEAD_BYTES = 96;
/**
 * Two headers follow the lead. Each has a fixed part, an index, and the data that this points into.
 */
const HEADER = { fixedBytes: 16, indexCount: 8, dataBytes: 12, indexEntryBytes: 16 };

/**
 * Gives the fault of a package that ends before its files begin, which bsdtar takes for an empty
 * one.
 */
export function inspectPackage(rpm: Input): TarsierError | undefined {
  const endOfHeader = (start: number): number => {
    const fixed = Buffer.alloc(HEADER.fixedBytes);
    if (start < rpm.size) rpm.readAt(fixed, start);
    const indexBytes = fixed.readUInt32BE(HEADER.indexCount) * HEADER.indexEntryBytes;
    return start + fixed.length + indexBytes + fixed.readUInt32BE(HEADER.dataBytes);
  };
  const filesStart = endOfHeader(8 * Math.ceil(endOfHeader(LEAD_BYTES) / 8));
  if (rpm.size > filesStart) return undefined;
  const message = `The RPM package is cut off ${atByte(rpm.size)}, before its files begin.`;
  return new TarsierError('truncated', message, { offset: rpm.size });
}
