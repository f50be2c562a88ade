/** The formats that Tarsier reads and writes by itself. */
export type Compression = 'gzip' | 'xz' | 'zstd' | 'bzip2';

/** The formats that it reads through the system's program. */
export type ExternalCompression = 'lz4' | 'lzip' | 'lzop' | 'lzma' | 'compress';
