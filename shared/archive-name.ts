// Says what the name of an archive's file tells about what is inside.
import {
  lastExtension,
  promisedCompression,
  stripArchiveExtensions,
  TARBALL_EXTENSIONS,
} from './compression.js';

/** This matches the counter of a part, as in `a.tgz.001`, `a.tar.gz.aa` and `a.tar.part1`. */
const PART_ENDING = /[._-](?:\d+|[a-z]{2}|part[._-]?\w+)$/;

function withoutCounter(fileName: string): string {
  const rest = fileName.replace(PART_ENDING, '');
  const isPart = stripArchiveExtensions(fileName) === fileName;
  return isPart && stripArchiveExtensions(rest) !== rest ? rest : fileName;
}

/**
 * Gives `x` for `x.tar.gz`, `x.gem`, `x.tar.md5` and `x.tgz.001`, and leaves `linux-6.1` as it is.
 */
export function archiveStem(fileName: string): string {
  const whole = withoutCounter(fileName);
  const stem = stripArchiveExtensions(whole);
  if (stem !== whole) return stem;
  return stripArchiveExtensions(whole.replace(/(?<=[^.])\.[a-z][a-z\d]{0,7}$/i, ''));
}

/** Says whether a name says that the file is a tarball, and not just that it is compressed. */
export function promisesTarball(fileName: string): boolean {
  const whole = withoutCounter(fileName);
  const extensions = whole.slice(archiveStem(whole).length).toLowerCase().split('.');
  return extensions.some((extension) => TARBALL_EXTENSIONS.includes(extension));
}

/** Gives `app.log` for `app.log.gz`. A name that says nothing of compression stays as it is. */
export function decompressedName(fileName: string): string {
  const whole = withoutCounter(fileName);
  const rest = whole.slice(0, -lastExtension(whole).length - 1);
  const isShortened = promisedCompression(whole) !== undefined && /[^.]/.test(rest);
  return isShortened ? decompressedName(rest) : whole;
}
