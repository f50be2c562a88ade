// Says what a person means by dropping or pasting a file: to look inside it, or to pack it.
import { ARCHIVE_FORMATS } from './archive-format.js';
import { ARCHIVE_EXTENSIONS, ARCHIVE_MIME_TYPES, lastExtension } from './compression.js';

/** With `unknown`, the file's content decides. */
export type DropIntent = 'open' | 'pack' | 'unknown';

const FORMATS = Object.values(ARCHIVE_FORMATS);
const OPENED = [...ARCHIVE_EXTENSIONS, ...FORMATS.flatMap((format) => format.extensions)];
const PACKED = FORMATS.flatMap((format) => format.documentExtensions);
const OPENED_TYPES = [...ARCHIVE_MIME_TYPES, ...FORMATS.flatMap((format) => format.mimeTypes)];

/**
 * A file that is named like an archive opens whatever it is, so that the user hears what is wrong.
 */
export function dropIntentOf(item: { name: string; isFolder: boolean }): DropIntent {
  const extension = lastExtension(item.name);
  if (item.isFolder || PACKED.includes(extension)) return 'pack';
  return OPENED.includes(extension) ? 'open' : 'unknown';
}

/** Foresees the same from a media type, which is all that is known before the drop. */
export function dropIntentOfType(type: string): DropIntent {
  // Windows and Chromium have names of their own for some types.
  const spellings = [type, type.replace(/-compressed$/, '')].flatMap((spelling) => [
    spelling,
    spelling.replace('/x-', '/'),
  ]);
  if (spellings.some((spelling) => OPENED_TYPES.includes(spelling))) return 'open';
  return type === '' || type === 'application/octet-stream' ? 'unknown' : 'pack';
}
