import type { BlockFormat, GNU, STAR, USTAR } from '../../../../engine/formats/tar/index.js';

export type FieldName = keyof typeof USTAR | keyof typeof GNU | keyof typeof STAR;

export const FIELD_EXPLANATIONS: Readonly<Record<FieldName, string>> = {
  name: 'The path, ended by a zero byte unless it fills all 100. A longer one needs the prefix field or an extension.',
  mode: 'Unix permissions. The last three digits are for owner, group and others: 4 is read, 2 write and 1 execute.',
  uid: 'The owner’s number on the machine that made the archive. It counts where the owner’s name is unknown.',
  gid: 'The group’s number on the machine that made the archive. It counts where the group’s name is unknown.',
  size: 'How many bytes follow this block. They are padded to a multiple of 512, and then comes the next header: a tar has no index.',
  mtime: 'When the content last changed, in whole seconds since the start of 1970 (UTC).',
  checksum:
    'The sum of all 512 bytes of the block, with these eight counted as spaces. It guards the header only, not the content.',
  typeflag:
    'What the block describes: 0 a file, 1 a hard link, 2 a symbolic link, 3 and 4 devices, 5 a folder, 6 a pipe. Letters are extensions.',
  linkname:
    'Where a link points: from the link’s own folder if it is symbolic, and from the top of the archive if it is hard.',
  magic:
    'Tells the formats apart: “ustar” and a zero byte is POSIX, “ustar” and a space is GNU, and V7 has nothing here.',
  version: 'Goes with the magic: “00” for POSIX, or a space and a zero byte for GNU.',
  uname: 'The owner’s name. A tar that restores owners tries it before the number.',
  gname: 'The group’s name. A tar that restores owners tries it before the number.',
  devmajor: 'For a device, the number of its driver. Other entries leave it blank or zero.',
  devminor: 'For a device, its number within the driver. Other entries leave it blank or zero.',
  prefix:
    'The first folders of a path too long for the name field. The whole path is the prefix, a slash and the name.',
  atime: 'When the file was last read. Incremental backups fill it in.',
  ctime: 'When the file’s metadata last changed. Incremental backups fill it in.',
  offset: 'For a file split across volumes, how much of it the volumes before this one hold.',
  sparse:
    'Where a sparse file has data: an offset and a length of 12 bytes each. The holes between are not stored.',
  isextended: 'Not zero when the sparse map goes on in the next block.',
  realsize: 'A sparse file’s size with its holes. The size field counts only what is stored.',
  trailer: '“tar” here marks a header that star wrote, whose prefix is shorter than ustar’s.',
};

export const UNUSED_EXPLANATION =
  'Room that this format leaves unused. A block is always 512 bytes.';
export const STRAY_EXPLANATION =
  'Bytes that make no whole extra field, and that readers pass over.';
export const PADDING_EXPLANATION =
  'Fills the block, so that what follows starts at a multiple of 512.';

export const TYPEFLAG_MEANINGS: Readonly<Record<string, string>> = {
  '\0': 'file, as the oldest tars mark it',
  '7': 'contiguous file',
  S: 'sparse file',
  D: 'folder, with a list of its contents',
  x: 'pax records for the next entry',
  X: 'Solaris pax records for the next entry',
  g: 'pax records for all later entries',
  L: 'long name for the next entry',
  K: 'long link target for the next entry',
  V: 'volume label',
  A: 'Solaris access list for the next entry',
  E: 'Solaris attribute of the entry before',
  M: 'rest of a file from the volume before',
};

export const FORMAT_NAMES: Readonly<Record<BlockFormat, string>> = {
  v7: 'V7',
  ustar: 'ustar',
  gnu: 'GNU',
  star: 'star',
};

/** Says what each kind of part is called, and what it is for. */
export const PARTS = {
  entry: [
    'Entry header',
    'A tar is a row of 512-byte blocks: a header like this one, then the entry’s content, then the next header.',
  ],
  paxHeader: [
    'Pax header',
    'Not an entry, but the header of records that extend the next one. An old tar extracts them as a file of this name.',
  ],
  paxRecords: [
    'Pax records',
    'Lines of “length keyword=value” that hold what a header block cannot. The length counts the whole line.',
  ],
  globalHeader: ['Global header', 'Not an entry, but the header of records for all later entries.'],
  globalRecords: [
    'Global records',
    'Lines of “length keyword=value” that hold for every later entry, unless it has a record of its own.',
  ],
  longNameHeader: [
    'Long name header',
    'Not an entry, but GNU tar’s way to announce a path of more than 100 bytes for the next one.',
  ],
  longName: ['Long name', 'The next entry’s whole path, ended by a zero byte.'],
  longLinkHeader: [
    'Long link header',
    'Not an entry, but GNU tar’s way to announce a link target of more than 100 bytes for the next one.',
  ],
  longLink: ['Long link', 'The next entry’s whole link target, ended by a zero byte.'],
  label: ['Volume label', 'Not an entry, but a name for the tape or the archive as a whole.'],
  labelData: ['Label data', 'Bytes that belong to the volume label, and that readers pass over.'],
  sparseBlocks: [
    'Sparse map',
    'The rest of a sparse map that did not fit in the header, 21 extents to a block. The size field does not count these blocks.',
  ],
  sparseLines: [
    'Sparse map',
    'Where a sparse file has data, in decimal, one number to a line. It comes before the data, and the size field counts both.',
  ],
  'directory-record': [
    'Directory record',
    'A zip ends with a directory, which has a record like this for each entry. Tarsier goes by it.',
  ],
  'local-header': [
    'Local header',
    'It stands before the entry’s data, and repeats much of the directory record. Programs that read a zip as a stream go by it.',
  ],
  'data-descriptor': [
    'Data descriptor',
    'It follows the data, with the checksum and the sizes that the writer did not know beforehand.',
  ],
} as const satisfies Record<string, readonly [title: string, explanation: string]>;

export type PartKind = keyof typeof PARTS;

const RECORD_EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [/^path$/, 'The whole path, of any length, in UTF-8.'],
  [/^linkpath$/, 'The whole link target, of any length, in UTF-8.'],
  [/^size$/, 'The size in decimal, for 8 GiB or more: the header’s eleven octal digits end there.'],
  [/^[ug]id$/, 'A number in decimal, for those past the header’s limit of 2,097,151.'],
  [/^[ug]name$/, 'A name in UTF-8, for those that are not ASCII or do not fit in 32 bytes.'],
  [/^mtime$/, 'When the content last changed, in seconds since 1970, with a fraction if need be.'],
  [/^atime$/, 'When the file was last read, in seconds since 1970.'],
  [/^ctime$/, 'When the file’s metadata last changed, in seconds since 1970.'],
  [/^comment$/, 'A remark that readers ignore. Git puts the commit’s ID here.'],
  [
    /^hdrcharset$/,
    'How the names in these records are encoded. BINARY means as they were on disk.',
  ],
  [/^GNU\.sparse\.name$/, 'A sparse file’s real path. The header has another, for old tars.'],
  [/^GNU\.sparse\.(real)?size$/, 'A sparse file’s size with its holes.'],
  [
    /^GNU\.sparse\.m(aj|in)or$/,
    'The version of the sparse format. In 1.0 the map precedes the data.',
  ],
  [/^GNU\.sparse\./, 'Part of a sparse map: the offsets and lengths at which the file has data.'],
  [/^SCHILY\.xattr\./, 'An extended attribute of the file, with its value as it was.'],
  [/^LIBARCHIVE\.xattr\./, 'An extended attribute of the file, with its value in Base64.'],
  [/^SCHILY\.acl\./, 'An access control list: permissions for further users and groups.'],
  [/^[A-Z]+\./, 'A keyword that starts in capitals is one program’s own. Others may ignore it.'],
];

export function recordExplanation(keyword: string): string {
  const explanation = RECORD_EXPLANATIONS.find(([pattern]) => pattern.test(keyword))?.[1];
  return explanation ?? 'A reader that does not know a keyword passes over its record.';
}
