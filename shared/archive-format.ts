// This file holds the plain facts about each format. The engine's half of each row, how it is
// recognised and read, is in `electron/engine/read/format-table.ts`.

export interface FormatFacts {
  /** Messages and the summary call it this. */
  readonly label: string;
  /** A file with one of these opens when it is dropped. They are in lower case, without the dot. */
  readonly extensions: readonly string[];
  /**
   * A file with one of these is a document to most people, so a drop packs it, though Open reads
   * it.
   */
  readonly documentExtensions: readonly string[];
  /** Desktops give a file with one of the `extensions` one of these types. */
  readonly mimeTypes: readonly string[];
  readonly isWritable: boolean;
  /** Says whether Save can replace the file. For the rest, Save As and Convert make a new one. */
  readonly isEditable: boolean;
  /** A scan reads only a list of the entries, and so meets no damage in their content. */
  readonly hasDirectory?: boolean;
}

const READ_ONLY = {
  extensions: [],
  documentExtensions: [],
  mimeTypes: [],
  isWritable: false,
  isEditable: false,
};

const FORMATS = {
  // A tarball's other extensions and types are those of its compressions, in `compression.ts`.
  tar: {
    label: 'tar',
    extensions: ['tar'],
    documentExtensions: [],
    mimeTypes: ['application/x-tar'],
    isWritable: true,
    isEditable: true,
  },
  zip: {
    ...READ_ONLY,
    label: 'zip',
    extensions: ['zip'],
    documentExtensions: [
      ...['docx', 'xlsx', 'pptx', 'odt', 'ods', 'odp', 'odg', 'epub', 'cbz'],
      ...['jar', 'war', 'ear', 'aar', 'apk', 'ipa', 'xpi', 'vsix', 'whl', 'nupkg'],
    ],
    mimeTypes: ['application/zip'],
    isWritable: true,
    hasDirectory: true,
  },
  '7z': {
    ...READ_ONLY,
    label: '7z',
    extensions: ['7z'],
    mimeTypes: ['application/x-7z-compressed'],
  },
  rar: {
    ...READ_ONLY,
    label: 'RAR',
    extensions: ['rar'],
    documentExtensions: ['cbr'],
    mimeTypes: ['application/vnd.rar', 'application/x-rar'],
  },
  cpio: { ...READ_ONLY, label: 'cpio', extensions: ['cpio'], mimeTypes: ['application/x-cpio'] },
  rpm: { ...READ_ONLY, label: 'RPM', extensions: ['rpm'], mimeTypes: ['application/x-rpm'] },
  iso: { ...READ_ONLY, label: 'ISO', documentExtensions: ['iso'] },
  cab: {
    ...READ_ONLY,
    label: 'CAB',
    extensions: ['cab'],
    mimeTypes: ['application/vnd.ms-cab-compressed'],
  },
  deb: {
    ...READ_ONLY,
    label: 'Debian package',
    extensions: ['deb'],
    documentExtensions: ['udeb', 'ddeb'],
    mimeTypes: ['application/vnd.debian.binary-package'],
  },
  // These go by their content alone: `.ab` also ends the second part that `split` writes.
  android: { ...READ_ONLY, label: 'Android backup' },
  makeself: { ...READ_ONLY, label: 'makeself installer' },
  compressed: { ...READ_ONLY, label: 'single file' },
  stack: { ...READ_ONLY, label: 'stack of archives' },
  image: { ...READ_ONLY, label: 'container image' },
} satisfies Record<string, FormatFacts>;

export type ArchiveFormat = keyof typeof FORMATS;

export const ARCHIVE_FORMATS: Readonly<Record<ArchiveFormat, FormatFacts>> = FORMATS;

/** These extensions mark a file as an archive in one of the formats. */
export const FORMAT_EXTENSIONS = Object.values(ARCHIVE_FORMATS).flatMap((row) => row.extensions);
