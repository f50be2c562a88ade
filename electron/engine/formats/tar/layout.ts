import type { EntryType, TarFormat } from '../../../../shared/entry-kind.js';

export const BLOCK_SIZE = 512;

/** Rounds `length` up to whole blocks. */
export function padded(length: number): number {
  return Math.ceil(length / BLOCK_SIZE) * BLOCK_SIZE;
}

export interface Field {
  readonly offset: number;
  readonly length: number;
  /** Numbers and times are octal text, or base-256 where the first byte has its top bit set. */
  readonly kind: 'text' | 'number' | 'time' | 'flag' | 'sparse-map';
}

function field(offset: number, length: number, kind: Field['kind']): Field {
  return { offset, length, kind };
}

/** Every dialect has these fields. */
export const V7 = {
  name: field(0, 100, 'text'),
  mode: field(100, 8, 'number'),
  uid: field(108, 8, 'number'),
  gid: field(116, 8, 'number'),
  size: field(124, 12, 'number'),
  mtime: field(136, 12, 'time'),
  checksum: field(148, 8, 'number'),
  typeflag: field(156, 1, 'flag'),
  linkname: field(157, 100, 'text'),
};

const WITH_MAGIC = {
  ...V7,
  magic: field(257, 6, 'text'),
  version: field(263, 2, 'text'),
  uname: field(265, 32, 'text'),
  gname: field(297, 32, 'text'),
  devmajor: field(329, 8, 'number'),
  devminor: field(337, 8, 'number'),
};

export const USTAR = { ...WITH_MAGIC, prefix: field(345, 155, 'text') };

/** GNU uses the room of ustar's prefix for times and sparse files. */
export const GNU = {
  ...WITH_MAGIC,
  atime: field(345, 12, 'time'),
  ctime: field(357, 12, 'time'),
  offset: field(369, 12, 'number'),
  sparse: field(386, 96, 'sparse-map'),
  isextended: field(482, 1, 'flag'),
  realsize: field(483, 12, 'number'),
};

export const STAR = {
  ...WITH_MAGIC,
  prefix: field(345, 131, 'text'),
  atime: field(476, 12, 'time'),
  ctime: field(488, 12, 'time'),
  trailer: field(508, 4, 'text'),
};

/** Star keeps a sparse file's map inside its prefix field. */
export const STAR_SPARSE = {
  isextended: field(355, 1, 'flag'),
  sparse: field(356, 96, 'sparse-map'),
  realsize: field(452, 12, 'number'),
};

/** Blocks of this layout follow a sparse header whose map did not fit. */
export const SPARSE_EXTENSION = {
  sparse: field(0, 504, 'sparse-map'),
  isextended: field(504, 1, 'flag'),
};

/** A sparse map is a row of slots, each an offset and a length of this many bytes. */
export const SPARSE_NUMBER_SIZE = 12;

/** A single block can be told to have one of these dialects. Pax shows only in the block before. */
export type BlockFormat = Exclude<TarFormat, 'pax'>;

export const LAYOUTS: Readonly<Record<BlockFormat, Readonly<Record<string, Field>>>> = {
  v7: V7,
  ustar: USTAR,
  gnu: GNU,
  star: STAR,
};

export const MAGIC_AND_VERSION = field(USTAR.magic.offset, 8, 'text');

export const MAGIC = { ustar: 'ustar\x0000', gnu: 'ustar  \0' } as const;

export const TYPEFLAGS = {
  file: '0',
  hardlink: '1',
  symlink: '2',
  'character-device': '3',
  'block-device': '4',
  directory: '5',
  fifo: '6',
} as const satisfies Record<Exclude<EntryType, 'other'>, string>;

export const SPECIAL_FLAGS = {
  oldFile: '\0',
  contiguousFile: '7',
  sparseFile: 'S',
  /** This flag marks a directory whose body lists its contents, for incremental backups. */
  dumpDirectory: 'D',
  pax: 'x',
  solarisPax: 'X',
  globalPax: 'g',
  longName: 'L',
  longLink: 'K',
  volumeLabel: 'V',
  /** This flag marks the rest of a file that the volume before began. */
  continuation: 'M',
} as const;

const TYPES = new Map<string, EntryType>([
  ...Object.entries(TYPEFLAGS).map(([type, flag]) => [flag, type as EntryType] as const),
  [SPECIAL_FLAGS.oldFile, 'file'],
  [SPECIAL_FLAGS.contiguousFile, 'file'],
  [SPECIAL_FLAGS.sparseFile, 'file'],
  [SPECIAL_FLAGS.dumpDirectory, 'directory'],
]);

export function typeOfFlag(typeflag: string): EntryType {
  return TYPES.get(typeflag) ?? 'other';
}
