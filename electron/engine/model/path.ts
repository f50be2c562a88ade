import type { Stripping } from '../../../shared/excerpt.js';
import {
  byteString,
  type ByteString,
  fromText,
  isAscii,
  isValidUtf8,
  NO_NAME,
  toText,
} from '../base/byte-string.js';
import { truncated } from './name.js';

export const PLATFORMS = ['posix', 'windows'] as const;

/** Says whose rules for names apply. */
export type Platform = (typeof PLATFORMS)[number];

export const THIS_PLATFORM: Platform = process.platform === 'win32' ? 'windows' : 'posix';

/** Common file systems allow at most this many bytes in one name. */
export const NAME_BYTES = 255;

const EMPTY_OR_DOT = /(?:^|\/)\.?(?:\/|$)/;

/** The index and each check ask about the same path in turn, so the last answer is kept. */
let last = { path: NO_NAME, normalised: NO_NAME };

/** Gives the path without a leading slash, doubled slashes or `.` components. Any `..` stays. */
export function normalised(path: ByteString): ByteString {
  if (path !== last.path) last = { path, normalised: withoutEmptyNames(path) };
  return last.normalised;
}

function withoutEmptyNames(path: ByteString): ByteString {
  const rest = path.startsWith('./') ? path.slice(2) : path;
  if (!EMPTY_OR_DOT.test(rest)) return byteString(rest);
  return byteString(
    rest
      .split('/')
      .filter((name) => name !== '' && name !== '.')
      .join('/'),
  );
}

/** Gives the path with the platform's separators as slashes. */
export function withSlashes(path: ByteString, platform: Platform): ByteString {
  return platform === 'windows' ? byteString(path.replaceAll('\\', '/')) : path;
}

const ROOTS: Readonly<Record<Platform, RegExp>> = {
  posix: /^\/+/,
  windows: /^(?:[\\/]{2}[?.][\\/])?[a-z]:[\\/]*|^[\\/]+/i,
};

export function hasRoot(path: ByteString, platform: Platform): boolean {
  return ROOTS[platform].test(path);
}

export function withoutRoot(path: ByteString, platform: Platform): ByteString {
  return byteString(path.replace(ROOTS[platform], ''));
}

const PARENT = /(?:^|\/)\.\.(?:\/|$)/;

export function hasParentComponent(path: ByteString): boolean {
  return path.includes('..') && PARENT.test(path);
}

/** Gives the folder of a path, which is empty for a top-level name. */
export function folderOf(path: ByteString): ByteString {
  return byteString(path.slice(0, Math.max(0, path.lastIndexOf('/'))));
}

export function lastName(path: ByteString): ByteString {
  return byteString(path.slice(path.lastIndexOf('/') + 1));
}

export function joined(folder: ByteString, name: ByteString): ByteString {
  return folder === '' || name === '' ? byteString(folder + name) : byteString(`${folder}/${name}`);
}

/** Says whether `path` is `folder` or lies beneath it. Both must be normalised. */
export function isWithin(path: ByteString, folder: ByteString): boolean {
  return (
    folder === '' ||
    (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'))
  );
}

/** Gives a name as macOS and Windows compare it: without case, and in one Unicode form. */
export function folded(name: ByteString): ByteString {
  if (isAscii(name)) return byteString(name.toLowerCase());
  if (!isValidUtf8(name)) return byteString(name.replace(/[A-Z]+/g, (run) => run.toLowerCase()));
  // Going through upper case makes the same of "ß" and "SS", and of the two Greek sigmas.
  return fromText(
    toText(name).normalize('NFD').toLowerCase().toUpperCase().toLowerCase().normalize('NFC'),
  );
}

/**
 * Gives `notes (2).txt` for `notes.txt` and 2, and the name itself for 1. Either is cut to fit a
 * file system.
 */
export function numbered(name: ByteString, number: number, mostBytes = NAME_BYTES): ByteString {
  const extension = /(?<=.)(?:\.tar)?\.[A-Za-z]\w{0,7}$/.exec(name)?.[0] ?? '';
  const ending = (number === 1 ? '' : ` (${number})`) + extension;
  const stem = byteString(name.slice(0, name.length - extension.length));
  return byteString(truncated(stem, mostBytes - ending.length) + ending);
}

/**
 * Says whether a name looks like the work of a Windows program that put backslashes between
 * folders. Beside a slash, or as in systemd's `a\x2db.slice`, a backslash is just a character.
 */
export function isBackslashPath(path: ByteString): boolean {
  return !path.includes('/') && /\\(?!x[\da-f]{2})/.test(path);
}

/**
 * Says where an entry of this name would land, relative to the destination, once any root is
 * dropped.
 */
export function placeOf(path: ByteString, platform: Platform): ByteString {
  if (platform === 'posix') return normalised(path);
  const inside = withoutRoot(path, platform);
  return normalised(isBackslashPath(path) ? withSlashes(inside, platform) : inside);
}

/**
 * Gives the path from the folder `from` to `to`. Both are normalised, and start at the same place.
 */
export function pathBetween(from: ByteString, to: ByteString): ByteString {
  const [up = [], down = []] = [from, to].map((path) => (path === '' ? [] : path.split('/')));
  let shared = 0;
  while (shared < up.length && up[shared] === down[shared]) shared++;
  const steps = [...up.slice(shared).map(() => '..'), ...down.slice(shared)];
  return byteString(steps.join('/') || '.');
}

/** Drops a path's leading folders. It gives the empty path where nothing is left. */
export function stripped(path: ByteString, { folders, countsDot }: Stripping): ByteString {
  // An unsafe name stays unsafe, so that it is judged as the report judged it.
  if (folders === 0 || hasParentComponent(path)) return path;
  const names = (countsDot ? path : normalised(path)).split('/').filter(Boolean);
  const rest = names.slice(folders).join('/');
  return byteString(rest !== '' && path.startsWith('/') ? `/${rest}` : rest);
}
