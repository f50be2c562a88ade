import {
  File,
  FileArchive,
  FileCode,
  FileImage,
  FileMusic,
  FilePlay,
  FileQuestion,
  FileSymlink,
  FileTerminal,
  FileText,
  Folder,
  FolderOpen,
  HardDrive,
  Link,
  type LucideIcon,
  MoveHorizontal,
} from 'lucide-react';
import { FORMAT_EXTENSIONS } from '../../../shared/archive-format.js';
import { ARCHIVE_EXTENSIONS, lastExtension } from '../../../shared/compression.js';
import type { EntryType } from '../../../shared/entry-kind.js';
import type { PlacedRow, Row } from '../../../shared/ipc/browse-calls.js';

const BY_TYPE: Readonly<Record<Exclude<EntryType, 'file'>, LucideIcon>> = {
  directory: Folder,
  symlink: FileSymlink,
  hardlink: Link,
  'character-device': HardDrive,
  'block-device': HardDrive,
  fifo: MoveHorizontal,
  other: FileQuestion,
};

const FAMILIES: readonly (readonly [LucideIcon, string])[] = [
  [FileArchive, `${ARCHIVE_EXTENSIONS.join(' ')} zip jar 7z rar deb rpm gem crate whl`],
  [FileImage, 'png jpg jpeg gif webp avif bmp ico svg tif tiff heic'],
  [FileMusic, 'mp3 wav flac ogg opus m4a'],
  [FilePlay, 'mp4 mkv webm mov avi'],
  [FileText, 'txt md rst adoc tex log csv pdf rtf doc docx odt'],
  [FileCode, 'c h cc cpp hpp s rs go py rb pl php java kt swift cs hs lua js mjs cjs jsx ts tsx'],
  [FileCode, 'json yaml yml toml xml html css sql sh'],
];

const BY_EXTENSION = new Map(
  FAMILIES.flatMap(([icon, extensions]) => extensions.split(' ').map((name) => [name, icon])),
);

export function iconOf({ type, name, mode = 0, isOpen }: PlacedRow): LucideIcon {
  if (isOpen === true) return FolderOpen;
  if (type !== 'file') return BY_TYPE[type];
  return BY_EXTENSION.get(lastExtension(name)) ?? (mode & 0o111 ? FileTerminal : File);
}

/** A lone `.gz` does not count, since it is more often one compressed file. */
export function isNamedLikeArchive({ name }: Row): boolean {
  if (name.includes('.') && FORMAT_EXTENSIONS.includes(lastExtension(name))) return true;
  return /\.(?:tar(?:\.\w{1,5})?|t(?:gz|xz|zst|bz2?|lz4?|zo|az)|gem|crate)$/i.test(name);
}
