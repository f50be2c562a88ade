// This file words the signs that an archive which reads without an error is still not all there.
import { atByte, formatSize } from '../../../shared/format.js';
import { type ByteString, quotedName } from '../base/byte-string.js';
import type { Ending } from './header.js';

export function zeroFillMessage({ offset, zeroFill }: Ending): string | undefined {
  if (zeroFill === undefined) return undefined;
  return offset === 0
    ? 'The file holds only zeros, as a download that never began does.'
    : `${formatSize(zeroFill)} of zeros follow the last entry, ${atByte(offset)}, as in a download that stopped: that entry may be wrong, and others missing.`;
}

export function laterVolumeMessage(continued: ByteString): string {
  return `This is one volume of a multi-volume archive. It begins with the rest of ${quotedName(continued)}, which cannot be read without the volume before.`;
}
