// Says what a file that the window writes is called, whatever the user typed for it.
import {
  isBuiltIn,
  lastExtension,
  OUTPUT_COMPRESSIONS,
  type OutputCompression,
  promisedCompression,
  TARBALL_EXTENSIONS,
} from './compression.js';

/** A new archive can be written as one of these. */
export type OutputFormat = OutputCompression | 'none';

export function extensionOf(format: OutputFormat): string {
  return format === 'none' ? '.tar' : OUTPUT_COMPRESSIONS[format].extension;
}

/** Gives the format that the end of a name asks for, if Tarsier can write it. */
export function formatOfName(name: string): OutputFormat | undefined {
  if (lastExtension(name) === 'tar') return 'none';
  if (lastExtension(name) === 'zip') return 'zip';
  const compression = promisedCompression(name);
  return compression !== undefined && isBuiltIn(compression) ? compression : undefined;
}

/** Says whether `name` is that of one thing in a folder, and not a path. */
export function isOneName(name: string): boolean {
  return !/^\.{0,2}$|[\0\\/]/.test(name);
}

/**
 * Completes a typed name with `extension`, such as `.tar.gz` or `.txt`. An archive's name may ask
 * for another format instead, and is then completed for that one: `a.xz` becomes `a.tar.xz`.
 */
export function withWholeExtension(typed: string, extension: string): string {
  const name = withoutLeftover(typed, extension).replace(/(?<=[^.])\.+$/, '');
  if (name.toLowerCase().endsWith(extension)) return name;
  if (formatOfName(extension) === undefined || formatOfName(name) === undefined) {
    return name + extension;
  }
  const stem = withoutLastExtension(name);
  const isWhole =
    formatOfName(name) === 'zip' ||
    TARBALL_EXTENSIONS.includes(lastExtension(name)) ||
    lastExtension(stem) === 'tar';
  return isWhole ? name : `${stem}.tar${name.slice(stem.length)}`;
}

/**
 * GTK's dialog selects the offered name up to its last dot. Typing `a.tar.xz` over `b.tar.gz`
 * therefore gives `a.tar.xz.gz`, whose end the user never meant.
 */
function withoutLeftover(name: string, extension: string): string {
  if (lastExtension(name) !== lastExtension(extension)) return name;
  const rest = withoutLastExtension(name);
  const format = formatOfName(extension) && formatOfName(rest);
  const isLeftover = rest.toLowerCase().endsWith(extension) || (format ?? 'none') !== 'none';
  return isLeftover ? rest : name;
}

function withoutLastExtension(name: string): string {
  return name.slice(0, name.lastIndexOf('.'));
}

/** Says whether the format keeps owners, exact times, extended attributes and holes. */
export function keepsEverything(format: OutputFormat): boolean {
  return format !== 'zip';
}
