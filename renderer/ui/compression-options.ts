import type { Compression } from '../../shared/compression.js';
import type { Option } from './fields.js';

export const COMPRESSION_OPTIONS: readonly Option<Compression | 'none'>[] = [
  { value: 'gzip', label: 'gzip: opens anywhere' },
  { value: 'zstd', label: 'zstd: fastest' },
  { value: 'xz', label: 'xz: smallest' },
  { value: 'bzip2', label: 'bzip2' },
  { value: 'none', label: 'None' },
];
