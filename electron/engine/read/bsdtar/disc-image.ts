// This file finds what bsdtar does not notice about an ISO image.
import { atByte, formatCount } from '../../../../shared/format.js';
import { TarsierError } from '../../base/error.js';
import { ISO_DESCRIPTOR_OFFSET } from '../../formats/signatures.js';
import type { Input } from '../../io/input.js';
import type { Fault, InspectionOptions } from './inspection.js';

const SECTOR_BYTES = 2048;
const MOST_DESCRIPTORS = 16;
const PRIMARY = { type: 1, blocks: 80, blockBytes: 128 };
/** Burning programs end an image with this much padding, which a copy from a disc often lacks. */
const PADDING_BYTES = 152 * SECTOR_BYTES;

/** Gives the fault of an image that is cut off, which bsdtar may take for an empty archive. */
export function inspectImage(image: Input, { onOmission }: InspectionOptions): Fault {
  const sector = Buffer.alloc(SECTOR_BYTES);
  let statedSize = 0;
  for (let number = 0; number < MOST_DESCRIPTORS; number++) {
    if (image.readAt(sector, ISO_DESCRIPTOR_OFFSET + number * SECTOR_BYTES) < SECTOR_BYTES) break;
    const name = sector.toString('latin1', 1, 6);
    if (name === 'CD001' && sector[0] === PRIMARY.type) {
      statedSize = sector.readUInt32LE(PRIMARY.blocks) * sector.readUInt16LE(PRIMARY.blockBytes);
    } else if (/^NSR0[23]$/.test(name)) {
      onOmission(
        'The image also has a UDF file system, which is not read, and which may hold other files.',
      );
    }
  }
  if (image.size >= statedSize - PADDING_BYTES) return undefined;
  const message = `The ISO image is cut off ${atByte(image.size)}, of ${formatCount(statedSize)}.`;
  return new TarsierError('truncated', message, { offset: image.size });
}
