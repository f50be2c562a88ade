import { LIMITS } from '../../../../shared/limits.js';
import { byteString, isValidUtf8 } from '../../base/byte-string.js';
import type { DataReader } from '../../base/data-reader.js';
import type { StoredHeader } from '../../model/header.js';
import { beforeNul, type Recoder } from '../../model/name.js';
import { exceededPathLimit } from '../tar/decode.js';
import { pastLimit } from '../tar/faults.js';

/** Completes the header of a symlink, whose target a zip stores as its content. */
export async function withLinkTarget(
  link: StoredHeader,
  content: DataReader,
  recode: Recoder | undefined,
): Promise<StoredHeader> {
  let bytes = '';
  for (let chunk; bytes.length <= LIMITS.pathBytes && (chunk = await content.read());) {
    bytes += chunk.toString('latin1');
  }
  const limit = exceededPathLimit(byteString(bytes));
  if (limit !== undefined) throw pastLimit(link.headerOffset, 'a link target', limit);
  const target = beforeNul(byteString(bytes));
  // No flag says what a target is written in, so only one that cannot be UTF-8 is recoded.
  return { ...link, linkTarget: isValidUtf8(target) ? target : (recode?.(target) ?? target) };
}
