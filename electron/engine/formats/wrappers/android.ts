// What `adb backup` writes is four lines of text, and then a tar, usually compressed with zlib.
import { TarsierError } from '../../base/error.js';
import { PLAIN_ANDROID_BACKUP } from '../signatures.js';
import type { PayloadFinder } from './payload.js';

export const androidPayloads: PayloadFinder = (start, size) => {
  const [header = '', isCompressed] =
    PLAIN_ANDROID_BACKUP.exec(start.toString('latin1', 0, 64)) ?? [];
  if (header.length === size) {
    const message =
      'The Android backup stops after its header, as it does when the phone refuses or the backup is cancelled: back up again.';
    throw new TarsierError('truncated', message, { offset: size });
  }
  return [
    { start: header.length, end: size, compression: isCompressed === '1' ? 'zlib' : undefined },
  ];
};
