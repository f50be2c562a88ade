// This file says how long a name plain ustar can hold. The tar writer and the portability check
// both ask.
import { byteString, type ByteString, NO_NAME } from '../base/byte-string.js';
import type { Header } from './header.js';

export const USTAR_NAME_BYTES = 100;
export const USTAR_PREFIX_BYTES = 155;

export interface UstarName {
  readonly prefix: ByteString;
  readonly name: ByteString;
}

/** Gives the path as a header holds it, with a final slash for a folder. */
export function storedPath({ path, type }: Header): ByteString {
  return type === 'directory' && path !== '' ? byteString(`${path}/`) : path;
}

/** Cuts a path at a slash into ustar's two fields. It gives undefined where no cut fits. */
export function splitForUstar(path: ByteString): UstarName | undefined {
  if (path.length <= USTAR_NAME_BYTES) return { prefix: NO_NAME, name: path };
  const cut = path.indexOf('/', Math.max(1, path.length - USTAR_NAME_BYTES - 1));
  if (cut < 0 || cut > USTAR_PREFIX_BYTES || cut === path.length - 1) return undefined;
  return { prefix: byteString(path.slice(0, cut)), name: byteString(path.slice(cut + 1)) };
}
