import type { ArchiveReader } from '../engine/read/index.js';

/**
 * Stands for the archive that entries are being read from, and gives what lies between and after
 * them.
 */
export type Origin = Pick<ArchiveReader, 'takeRecords' | 'readPadding' | 'ending'>;

/**
 * The keys are what `read` returns, since an archive with no entries has nothing else to carry its
 * records.
 */
export const origins = new WeakMap<object, Origin>();
