// This file notices that a file has changed, by its stamp: its size, inode and time.

import type { BigIntStats } from 'node:fs';
import type { FileStamp, StampedFile } from '../../../shared/archive-source.js';
import { systemCode, TarsierError } from '../base/error.js';
import { fs } from './disk.js';

export function stampOf({ size, ino, mtimeNs }: BigIntStats): FileStamp {
  return { size: Number(size), inode: String(ino), modified: String(mtimeNs) };
}

export function matchesStamp(stats: BigIntStats, stamp: FileStamp): boolean {
  const { size, inode, modified } = stampOf(stats);
  return size === stamp.size && inode === stamp.inode && modified === stamp.modified;
}

/** A file that is gone, or out of reach, has changed too. */
export function hasChanged({ path, stamp }: StampedFile): boolean {
  try {
    return !matchesStamp(fs.statSync(path, { bigint: true }), stamp);
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return true;
  }
}

export function changedOnDisk(): TarsierError {
  return new TarsierError('changed', 'The archive has changed on disk since it was opened.');
}

/**
 * Throws unless the file is as its stamp says, and tells a file that is gone from one that has
 * changed.
 */
export function assertAsStamped(file: StampedFile): void {
  if (!hasChanged(file)) return;
  if (fs.existsSync(file.path)) throw changedOnDisk();
  throw new TarsierError('changed', 'The archive has been moved or deleted since it was opened.');
}
