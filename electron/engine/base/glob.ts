import { sep } from 'node:path';
import picomatch from 'picomatch';
import type { Notice } from '../../../shared/notice.js';
import { quoted } from '../../../shared/visible-text.js';

/**
 * Matches what picomatch would read as a regular expression, a quotation or an unfinished group.
 */
const ORDINARY = /\\.|[()|"]|\{(?![^]*\})/gs;

/**
 * Reads a glob as a shell does, with `*`, `**`, `?`, `[a-z]`, `[!a-z]` and `{a,b}`. Anything else
 * matches only itself.
 */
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

export function hasWildcard(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** Tests a path that is text, with slashes between its names and none at either end. */
export type PathGlob = (path: string, isFolder: boolean) => boolean;

/**
 * Compiles a glob for paths. It is tried at every depth unless it starts with `/` or `./`, and
 * matches only folders if it ends in a slash. An accented letter matches whether or not it is
 * decomposed. Where the system's separator is a backslash, that is a slash here, and escapes
 * nothing.
 */
export function pathGlob(typed: string): PathGlob {
  const glob = typed.replaceAll(sep, '/');
  const bare = glob.normalize().replace(/^\.?\/|\/+$/g, '');
  if (bare === '') return () => false;
  const pattern = globPattern(/^\.?\//.test(glob) ? bare : `**/${bare}`);
  const takesFiles = !glob.endsWith('/');
  return (path, isFolder) => (isFolder || takesFiles) && pattern.test(path.normalize());
}

/**
 * An exclusion that matches nothing may be mistyped, and then lets through what it was meant to
 * stop.
 */
export function unusedGlobNote(glob: string): Notice {
  const message = `Nothing matches ${quoted(glob)}, so it left nothing out.`;
  return { kind: 'note', path: '', message };
}
