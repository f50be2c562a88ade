import { atByte } from '../../../../shared/format.js';
import { type ByteString, quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';

/** `problem` completes "The zip is damaged: …". */
export function damaged(problem: string, offset: number): TarsierError {
  return new TarsierError('bad-header', `The zip is damaged: ${problem}.`, { offset });
}

export function withoutDirectory(size: number): TarsierError {
  const message = `The zip is cut off ${atByte(size)}, or is one part of a split zip: the directory at its end is missing.`;
  return new TarsierError('truncated', message, { offset: size });
}

/** It counts as damage, since salvage can read the entries that lie whole in a part. */
export function splitZip(): TarsierError {
  const message =
    'This is part of a split zip, which Tarsier does not read; join the parts with “zip -s 0 NAME.zip --out whole.zip”.';
  return new TarsierError('bad-header', message, { offset: 0 });
}

export function cutOffIn(path: ByteString, offset: number): TarsierError {
  const message = `The zip is cut off ${atByte(offset)}, inside ${quotedName(path)}.`;
  return new TarsierError('truncated', message, { offset });
}

/** `problem` completes "The content of … is damaged: …". */
export function badContent(path: ByteString, problem: string, offset: number): TarsierError {
  const message = `The content of ${quotedName(path)} is damaged: ${problem}.`;
  return new TarsierError('bad-compression', message, { offset });
}

/** `how` completes "… is", as in "compressed with LZMA". */
export function unreadable(path: ByteString, how: string): TarsierError {
  const message = `${quotedName(path)} is ${how}, which Tarsier does not read in a zip; use 7-Zip for it.`;
  return new TarsierError('unsupported', message);
}

export function passwordNeeded(path: ByteString): TarsierError {
  return new TarsierError(
    'password-needed',
    `${quotedName(path)} is encrypted, and needs a password.`,
  );
}

/** The old scheme lets one wrong password in 256 through, and then it looks like damage. */
export function wrongPassword(path: ByteString, isCertain = true): TarsierError {
  const doubt = isCertain ? '' : ', or else its data is damaged';
  return new TarsierError('wrong-password', `Wrong password for ${quotedName(path)}${doubt}.`);
}
