import { buffer } from 'node:stream/consumers';
import { quoted } from '../../shared/visible-text.js';
import {
  byteString,
  type ByteString,
  diskError,
  fromBytes,
  fromText,
  TarsierError,
} from '../engine/base/index.js';
import { fs, SYSTEM } from '../engine/io/index.js';
import type { Job } from './job.js';

/**
 * Reads the paths in a file, or on standard input. They are taken byte for byte, with no quoting.
 */
export async function readPathList(
  job: Job,
  file: string,
  isNulEnded: boolean,
): Promise<ByteString[]> {
  const name = file === '-' ? 'standard input' : quoted(file);
  let text: ByteString;
  try {
    text = textOf(await buffer(file === '-' ? job.standardInput() : fs.createReadStream(file)));
  } catch (error) {
    throw diskError(error, `read the list of paths in ${name}`);
  }
  if (!isNulEnded && text.includes('\0')) {
    throw new TarsierError('invalid-argument', `The list in ${name} holds NUL bytes; add --null.`);
  }
  const lineEnd = SYSTEM.hasTwoByteLineEnds ? /\r?\n/ : '\n';
  return text
    .split(isNulEnded ? '\0' : lineEnd)
    .filter((path) => path !== '')
    .map(byteString);
}

/** Where names are text, a list may begin with a byte order mark, as those of PowerShell do. */
function textOf(list: Buffer): ByteString {
  if (!SYSTEM.hasTextNames) return fromBytes(list);
  const isUtf16 = list[0] === 0xff && list[1] === 0xfe;
  const text = isUtf16 ? fromText(list.toString('utf16le')) : fromBytes(list);
  return byteString(text.replace(/^\xef\xbb\xbf/, ''));
}
