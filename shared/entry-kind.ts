import { ARCHIVE_FORMATS, type ArchiveFormat } from './archive-format.js';

export const ENTRY_TYPES = [
  'file',
  'directory',
  'symlink',
  'hardlink',
  'character-device',
  'block-device',
  'fifo',
  'other',
] as const;

/** Contiguous and sparse files are `file`; `other` is any type flag that Tarsier does not know. */
export type EntryType = (typeof ENTRY_TYPES)[number];

export const TYPE_NAMES: Readonly<Record<EntryType, string>> = {
  file: 'File',
  directory: 'Folder',
  symlink: 'Symbolic link',
  hardlink: 'Hard link',
  'character-device': 'Character device',
  'block-device': 'Block device',
  fifo: 'Named pipe',
  other: 'Unknown type',
};

/** Names the dialect of one entry's header. An archive may mix them. */
export type TarFormat = 'v7' | 'ustar' | 'pax' | 'gnu' | 'star';

/** Says what a header was read from: a dialect of tar, or another format. */
export type HeaderFormat = TarFormat | Exclude<ArchiveFormat, 'tar'>;

export function isTarFormat(format: HeaderFormat): format is TarFormat {
  return !Object.hasOwn(ARCHIVE_FORMATS, format);
}

export const WRITE_FORMATS = ['pax', 'ustar', 'gnu'] as const;

/** `pax` is plain ustar, with pax records for the entries that need them. */
export type WriteFormat = (typeof WRITE_FORMATS)[number];
