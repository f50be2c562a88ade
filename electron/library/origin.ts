import type { TarReader } from '../engine/formats/tar/index.js';

/** The archive that entries are being read from: what lies between and after them. */
export type Origin = Pick<TarReader, 'takeRecords' | 'readPadding' | 'ending'>;

/** For what `read` returns. An archive with no entries has nothing else to carry its records. */
export const origins = new WeakMap<object, Origin>();
