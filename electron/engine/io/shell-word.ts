import { visibleText } from '../../../shared/visible-text.js';
import { SYSTEM } from './platform.js';

/** Gives a path as it must be typed, without any character that a terminal would act on. */
export function shellWord(path: string): string {
  // On Windows, backslashes before a quote count in pairs, and a single one escapes the quote.
  if (!SYSTEM.hasPosixShell) return `"${path.replace(/\\+$/, '$&$&')}"`;
  if (/^[\w@%+=:,./-]+$/.test(path)) return path;
  if (visibleText(path) === path) return `'${path.replaceAll("'", "'\\''")}'`;
  const escape = (character: string): string =>
    Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
  return `$'${path.replace(/[^\w ./-]/gu, escape)}'`;
}
