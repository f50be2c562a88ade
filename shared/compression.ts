/** The formats that Tarsier reads and writes by itself. */
export type Compression = 'gzip' | 'xz' | 'zstd' | 'bzip2';

/** The formats that it reads through the system's program. */
export type ExternalCompression = 'lz4' | 'lzip' | 'lzop' | 'lzma' | 'compress';

export interface CompressionFormat {
  /** What a tarball in this format is usually called. */
  readonly extension: string;
  readonly minLevel: number;
  readonly maxLevel: number;
  /** The level that the format's own program uses when none is given. */
  readonly defaultLevel: number;
}

export const COMPRESSIONS: Readonly<Record<Compression, CompressionFormat>> = {
  gzip: { extension: '.tar.gz', minLevel: 1, maxLevel: 9, defaultLevel: 6 },
  xz: { extension: '.tar.xz', minLevel: 0, maxLevel: 9, defaultLevel: 6 },
  zstd: { extension: '.tar.zst', minLevel: 1, maxLevel: 19, defaultLevel: 3 },
  bzip2: { extension: '.tar.bz2', minLevel: 1, maxLevel: 9, defaultLevel: 9 },
};

/** Last extensions, in lower case and without the dot. */
const EXTENSIONS: Readonly<Record<Compression | ExternalCompression, readonly string[]>> = {
  gzip: ['gz', 'gzip', 'tgz', 'taz'],
  xz: ['xz', 'txz'],
  zstd: ['zst', 'zstd', 'tzst'],
  bzip2: ['bz2', 'bzip2', 'tbz', 'tbz2', 'tb2', 'tz2'],
  lz4: ['lz4', 'tlz4'],
  lzip: ['lz'],
  lzop: ['lzo', 'tzo'],
  lzma: ['lzma', 'tlz'],
  compress: ['z', 'tz'],
};

/** The last extensions that a tarball may have, without the dot, as a file dialog wants them. */
export const ARCHIVE_EXTENSIONS: readonly string[] = ['tar', ...Object.values(EXTENSIONS).flat()];

const TRAILING_EXTENSIONS = new RegExp(
  `(?<=[^./\\\\])(\\.(${ARCHIVE_EXTENSIONS.join('|')}))+$`,
  'i',
);

/** `linux-6.1` for `linux-6.1.tar.gz`. A name that is nothing but an extension stays as it is. */
export function stripArchiveExtensions(fileName: string): string {
  return fileName.replace(TRAILING_EXTENSIONS, '');
}

/** The last extension in lower case, without its dot; empty where there is none. */
export function lastExtension(fileName: string): string {
  return /\.([^./\\]+)$/.exec(fileName)?.[1]?.toLowerCase() ?? '';
}

/** The compression that a name promises. Reading never relies on it: content decides. */
export function promisedCompression(
  fileName: string,
): Compression | ExternalCompression | undefined {
  const extension = lastExtension(fileName);
  const formats = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];
  return formats.find((format) => EXTENSIONS[format].includes(extension));
}

/** Whether Tarsier can write the format, and read it without another program. */
export function isBuiltIn(format: string): format is Compression {
  return Object.hasOwn(COMPRESSIONS, format);
}
