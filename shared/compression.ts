// This file holds the plain facts about each compression. The engine's half of each row, its magic
// number and its codec, is in `electron/engine/compression/table.ts`, which the type checker holds
// to these names.
import { FORMAT_EXTENSIONS } from './archive-format.js';

interface CompressionFacts {
  /** These may end the name of any file so compressed. They are in lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Each of these stands for `tar` and the compression together, as `tgz` does. */
  readonly tarballExtensions: readonly string[];
  /** A system that goes by the last extension gives the file one of these types. */
  readonly mimeTypes: readonly string[];
  /** Linux desktops give a tarball in this compression one of these types. */
  readonly tarballMimeTypes: readonly string[];
}

interface WritingFacts {
  /** This ends the name of a new tarball. */
  readonly extension: string;
  /** A dialog offers the compression in these words. */
  readonly label: string;
  readonly minLevel: number;
  readonly maxLevel: number;
  /** The format's own program uses this level when none is given. */
  readonly defaultLevel: number;
}

/** Tarsier reads and writes these by itself. Dialogs and messages list them in this order. */
export const COMPRESSIONS = {
  gzip: {
    extensions: ['gz', 'gzip'],
    tarballExtensions: ['tgz', 'taz'],
    mimeTypes: ['application/gzip', 'application/x-gzip'],
    tarballMimeTypes: ['application/x-compressed-tar'],
    extension: '.tar.gz',
    label: 'gzip: opens anywhere',
    minLevel: 1,
    maxLevel: 9,
    defaultLevel: 6,
  },
  xz: {
    extensions: ['xz'],
    tarballExtensions: ['txz'],
    mimeTypes: ['application/x-xz'],
    tarballMimeTypes: ['application/x-xz-compressed-tar'],
    extension: '.tar.xz',
    label: 'xz: smallest',
    minLevel: 0,
    maxLevel: 9,
    defaultLevel: 6,
  },
  zstd: {
    extensions: ['zst', 'zstd'],
    tarballExtensions: ['tzst'],
    mimeTypes: ['application/zstd', 'application/x-zstd'],
    tarballMimeTypes: ['application/x-zstd-compressed-tar'],
    extension: '.tar.zst',
    label: 'zstd: fastest',
    minLevel: 1,
    maxLevel: 19,
    defaultLevel: 3,
  },
  bzip2: {
    extensions: ['bz2', 'bzip2'],
    tarballExtensions: ['tbz', 'tbz2', 'tb2', 'tz2'],
    mimeTypes: ['application/x-bzip', 'application/x-bzip2'],
    tarballMimeTypes: ['application/x-bzip-compressed-tar', 'application/x-bzip2-compressed-tar'],
    extension: '.tar.bz2',
    label: 'bzip2',
    minLevel: 1,
    maxLevel: 9,
    defaultLevel: 9,
  },
} satisfies Record<string, CompressionFacts & WritingFacts>;

/**
 * A zip compresses each file by itself, so it takes the place of both the tar and its compression.
 */
const ZIP: WritingFacts = {
  extension: '.zip',
  label: 'zip: for Windows and phones',
  minLevel: 0,
  maxLevel: 9,
  defaultLevel: 6,
};

/** A new archive is compressed in one of these ways. */
export const OUTPUT_COMPRESSIONS = { ...COMPRESSIONS, zip: ZIP };

export type OutputCompression = keyof typeof OUTPUT_COMPRESSIONS;

export const OUTPUT_COMPRESSION_NAMES = Object.keys(
  OUTPUT_COMPRESSIONS,
) as readonly OutputCompression[];

/** Tarsier only reads these, through a program on the system. */
const EXTERNAL_COMPRESSIONS = {
  lz4: {
    extensions: ['lz4'],
    tarballExtensions: ['tlz4'],
    mimeTypes: ['application/x-lz4'],
    tarballMimeTypes: ['application/x-lz4-compressed-tar'],
  },
  lzip: {
    extensions: ['lz'],
    tarballExtensions: [],
    mimeTypes: ['application/lzip', 'application/x-lzip'],
    tarballMimeTypes: ['application/x-lzip-compressed-tar'],
  },
  lzop: {
    extensions: ['lzo'],
    tarballExtensions: ['tzo'],
    mimeTypes: ['application/x-lzop'],
    tarballMimeTypes: ['application/x-tzo'],
  },
  lzma: {
    extensions: ['lzma'],
    tarballExtensions: ['tlz'],
    mimeTypes: ['application/x-lzma'],
    tarballMimeTypes: ['application/x-lzma-compressed-tar'],
  },
  compress: {
    extensions: ['z'],
    tarballExtensions: ['tz'],
    mimeTypes: ['application/x-compress'],
    tarballMimeTypes: ['application/x-tarz'],
  },
} satisfies Record<string, CompressionFacts>;

/** Tarsier only reads these, and knows them by trying, since they have no magic number. */
const UNMARKED_COMPRESSIONS = {
  brotli: {
    extensions: ['br'],
    tarballExtensions: [],
    mimeTypes: ['application/x-brotli'],
    tarballMimeTypes: [],
  },
  zlib: {
    extensions: ['zz'],
    tarballExtensions: [],
    mimeTypes: ['application/zlib'],
    tarballMimeTypes: [],
  },
} satisfies Record<string, CompressionFacts>;

export type Compression = keyof typeof COMPRESSIONS;
export type ExternalCompression = keyof typeof EXTERNAL_COMPRESSIONS;
export type UnmarkedCompression = keyof typeof UNMARKED_COMPRESSIONS;
export type AnyCompression = Compression | ExternalCompression | UnmarkedCompression;

export const UNMARKED_NAMES = Object.keys(UNMARKED_COMPRESSIONS) as readonly UnmarkedCompression[];

export const COMPRESSION_NAMES = Object.keys(COMPRESSIONS) as readonly Compression[];

export const ALL_COMPRESSIONS: Readonly<Record<AnyCompression, CompressionFacts>> = {
  ...COMPRESSIONS,
  ...EXTERNAL_COMPRESSIONS,
  ...UNMARKED_COMPRESSIONS,
};

const ROWS = Object.values(ALL_COMPRESSIONS);

/** A name that ends in one of these is a tarball's, whatever comes before it. */
export const TARBALL_EXTENSIONS = ['tar', ...ROWS.flatMap((row) => row.tarballExtensions)];

/** A tarball's name may end in any of these. */
export const ARCHIVE_EXTENSIONS = [...TARBALL_EXTENSIONS, ...ROWS.flatMap((row) => row.extensions)];

/** A file of one of these types is a tarball. */
export const TARBALL_MIME_TYPES = [
  'application/x-tar',
  ...ROWS.flatMap((row) => row.tarballMimeTypes),
];

/** A tarball may have any of these types. */
export const ARCHIVE_MIME_TYPES = [...TARBALL_MIME_TYPES, ...ROWS.flatMap((row) => row.mimeTypes)];

const TRAILING_EXTENSIONS = new RegExp(
  `(?<=[^./\\\\])(\\.(${[...ARCHIVE_EXTENSIONS, ...FORMAT_EXTENSIONS].join('|')}))+$`,
  'i',
);

/**
 * Gives `linux-6.1` for `linux-6.1.tar.gz`. A name that is nothing but an extension stays as it is.
 */
export function stripArchiveExtensions(fileName: string): string {
  return fileName.replace(TRAILING_EXTENSIONS, '');
}

/** Gives the last extension in lower case and without its dot, or '' where there is none. */
export function lastExtension(fileName: string): string {
  return /\.([^./\\]+)$/.exec(fileName)?.[1]?.toLowerCase() ?? '';
}

/** Gives the compression that a name promises. For reading, a magic number counts for more. */
export function promisedCompression(fileName: string): AnyCompression | undefined {
  const extension = lastExtension(fileName);
  return (Object.keys(ALL_COMPRESSIONS) as AnyCompression[]).find((format) => {
    const { extensions, tarballExtensions } = ALL_COMPRESSIONS[format];
    return extensions.includes(extension) || tarballExtensions.includes(extension);
  });
}

/** Says whether Tarsier can write the format, and read it without another program. */
export function isBuiltIn(format: string): format is Compression {
  return Object.hasOwn(COMPRESSIONS, format);
}
