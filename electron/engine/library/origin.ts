import type { TarReader } from '../tar/reader.js';

/** The archive that entries are being read from: what lies between and after them. */
export type Origin = Pick<TarReader, 'takeRecords' | 'readPadding' | 'ending'>;

/** For what `read` returns. An archive with no entries has nothing else to carry its records. */
export const origins = new WeakMap<object, Origin>();
