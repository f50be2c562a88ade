import picomatch from 'picomatch';

/** What picomatch would read as a regular expression, a quotation or an unfinished group. */
const ORDINARY = /\\.|[()|"]|\{(?![^]*\})/gs;

/** A glob as a shell reads it: `*`, `**`, `?`, `[a-z]`, `[!a-z]` and `{a,b}`. All else is itself. */
export function globPattern(glob: string): RegExp {
  const escaped = glob.replace(ORDINARY, (found) => (found.length === 1 ? `\\${found}` : found));
  return picomatch.makeRe(escaped, {
    dot: true,
    windows: false,
    nonegate: true,
    posix: true,
    fastpaths: false,
    flags: 's',
  });
}
