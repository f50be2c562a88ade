// This file words the errors of the tar codec.

import { atByte, countOf } from '../../../../shared/format.js';
import { type ByteString, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';

/** `problem` completes "The header at byte N …". */
export function badHeader(offset: number, problem: string): TarsierError {
  const message = `The archive is damaged: the header ${atByte(offset)} ${problem}.`;
  return new TarsierError('bad-header', message, { offset });
}

export function badChecksum(offset: number): TarsierError {
  const message = `The archive is damaged: the header ${atByte(offset)} has a wrong checksum.`;
  return new TarsierError('bad-checksum', message, { offset });
}

/** `inside` names what was being read. */
export function cutOff(offset: number, inside: string): TarsierError {
  const message = `The archive is cut off ${atByte(offset)}, inside ${inside}.`;
  return new TarsierError('truncated', message, { offset });
}

export function pastLimit(offset: number, what: string, limit: string): TarsierError {
  const message = `The entry ${atByte(offset)} has ${what} past the limit of ${limit}.`;
  return new TarsierError('limit', message, { offset });
}

export function wrongSize(path: ByteString, size: number): TarsierError {
  const message = `The content of ${quotedName(path)} is not the ${countOf(size, 'byte')} that its header states.`;
  return new TarsierError('changed', message);
}
