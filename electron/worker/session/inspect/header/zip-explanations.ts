import { type CENTRAL, EXTRAS, FLAGS, HOSTS } from '../../../../engine/formats/zip/index.js';

export type ZipFieldName = keyof typeof CENTRAL.fields | 'name' | 'comment';

/** Says what each field is called, and what it is for. */
export const ZIP_FIELDS: Readonly<Record<ZipFieldName, readonly [string, string]>> = {
  signature: ['signature', '“PK” and two bytes that say which kind of record this is.'],
  madeBy: [
    'made by',
    'The version of the format that the writer knew, and its system, which says what the attributes mean.',
  ],
  versionNeeded: ['needs version', 'The oldest version of the format that can read this entry.'],
  flags: [
    'flags',
    'Bit 0 marks encryption, bit 3 a data descriptor after the data, and bit 11 a name in UTF-8.',
  ],
  method: ['method', 'How the content is compressed. A zip compresses each entry by itself.'],
  time: [
    'time',
    'When the content last changed, as DOS counts: in steps of two seconds, with no zone.',
  ],
  date: ['date', 'The day of that change, as DOS counts: from 1980 to 2107.'],
  crc: ['crc-32', 'A checksum of the unpacked content, which is verified whenever that is read.'],
  packedSize: ['packed size', 'How many bytes follow the local header, compressed and encrypted.'],
  size: ['size', 'The size of the unpacked content. Tarsier never gives more than this.'],
  nameLength: ['name length', 'How many bytes the name has. It follows the fixed fields.'],
  extraLength: ['extra length', 'How many bytes of extra fields follow the name.'],
  commentLength: ['comment length', 'How many bytes of comment follow the extra fields.'],
  disk: ['disk', 'In a zip that is split, the number of the part in which the entry starts.'],
  internalAttributes: ['text flag', 'Bit 0 says that the writer took the content for text.'],
  externalAttributes: [
    'attributes',
    'DOS attributes in the low byte. On Unix, the high half is the file’s type and permissions.',
  ],
  localOffset: ['header offset', 'Where the entry’s local header is, from the start of the zip.'],
  name: ['name', 'The path, with a slash at its end for a folder.'],
  comment: ['comment', 'A remark on this entry, which extraction ignores.'],
};

export const EXTRA_FIELDS: Readonly<Record<number, readonly [string, string]>> = {
  [EXTRAS.zip64]: ['zip64', 'The sizes and the offset that do not fit in their four bytes.'],
  [EXTRAS.ntfsTimes]: ['NTFS times', 'Times in UTC, to a tenth of a microsecond.'],
  [EXTRAS.pkwareUnix]: ['Unix data', 'Times in UTC and the owner, as PKWARE stores them.'],
  [EXTRAS.unixTimes]: [
    'Unix times',
    'Times in seconds since 1970 (UTC), in place of the DOS time.',
  ],
  [EXTRAS.oldUnix]: ['Unix data', 'Times in UTC and the owner, as early Info-ZIP stored them.'],
  [EXTRAS.unicodeName]: ['Unicode name', 'The name in UTF-8, beside one in a legacy encoding.'],
  [EXTRAS.owner16]: ['owner', 'The numbers of the owner and the group, in two bytes each.'],
  [EXTRAS.owner]: ['owner', 'The numbers of the owner and the group.'],
  [EXTRAS.aes]: ['AES', 'The length of the key, and how the content under it is compressed.'],
};

export const UNKNOWN_EXTRA =
  'An extra field: an ID, a length and then its data. Tarsier passes over this kind.';

export const FLAG_MEANINGS: readonly (readonly [bit: number, meaning: string])[] = [
  [FLAGS.encrypted, 'encrypted'],
  [FLAGS.descriptor, 'data descriptor'],
  [FLAGS.strongEncryption, 'PKWARE’s encryption'],
  [FLAGS.utf8, 'UTF-8'],
];

export const HOST_NAMES: Readonly<Record<number, string>> = {
  [HOSTS.dos]: 'DOS or Windows',
  [HOSTS.unix]: 'Unix',
  [HOSTS.hpfs]: 'OS/2',
  [HOSTS.ntfs]: 'Windows',
  [HOSTS.windows]: 'Windows',
  [HOSTS.vfat]: 'Windows',
  [HOSTS.macOS]: 'macOS',
};
