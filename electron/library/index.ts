export type { Compression } from '../../shared/compression.js';
export type { EntryType, HeaderFormat as TarFormat } from '../../shared/entry-kind.js';
export type { ErrorCode } from '../../shared/failure.js';
export type { Finding } from '../../shared/finding.js';
export type { Notice } from '../../shared/notice.js';
export type { Progress } from '../../shared/progress.js';
export { TarsierError } from '../engine/base/index.js';
export type { Check } from './custom-checks.js';
export type { Entry, EntryInfo, StoredEntry } from './entry.js';
export { create, type Created, type CreateOptions, pack, type PackOptions } from './pack.js';
export { read, type ReadOptions } from './read.js';
export {
  extract,
  type Extracted,
  type ExtractOptions,
  unpack,
  type UnpackOptions,
} from './unpack.js';
export { write, type WriteOptions } from './write.js';
