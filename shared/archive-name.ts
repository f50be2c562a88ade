const AFTER_TAR = ['gz', 'xz', 'zst', 'bz2', 'lz4', 'lz', 'lzo', 'lzma', 'Z'];
const SHORT = ['tar', 'tgz', 'txz', 'tzst', 'tbz', 'tbz2', 'tlz', 'taz'];

/** For a file dialog's filter, which sees only what follows the last dot. */
export const ARCHIVE_EXTENSIONS = [...SHORT, ...AFTER_TAR];

const ARCHIVE_SUFFIX = new RegExp(`\\.(tar\\.(${AFTER_TAR.join('|')})|${SHORT.join('|')})$`, 'i');

/** Whether a file is named like a tarball. What it really is, only its content tells. */
export function isArchiveName(name: string): boolean {
  return ARCHIVE_SUFFIX.test(name);
}

/** `linux-6.1` for `linux-6.1.tar.gz`. */
export function archiveStem(name: string): string {
  return name.replace(ARCHIVE_SUFFIX, '') || name;
}
