import { StringPool } from '../../engine/archive/index/string-pool.js';
import { byteString, type ByteString, fromText, isAscii, toText } from '../../engine/tar/name.js';
import type { TreeSource } from './tree-source.js';

const ZERO = 0x30;

/** Text without case or accents, as people expect a name to be found and sorted. */
export function plain(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase();
}

export function keyOf(name: ByteString): ByteString {
  return isAscii(name) ? byteString(name.toLowerCase()) : fromText(plain(toText(name)));
}

/** The plain form of every node's name, in one buffer that sorting and filtering run over. */
export class NameKeys {
  /** Its numbers are the nodes. */
  readonly pool = new StringPool();

  constructor(private readonly source: TreeSource) {}

  /** Takes in at most `most` new nodes, and says whether that was all. */
  catchUp(most = Infinity): boolean {
    const { pool, source } = this;
    const end = Math.min(source.nodeCount, pool.count + 1 + most);
    for (let node = pool.count + 1; node < end; node++) pool.add(keyOf(source.nameOf(node)));
    return end === source.nodeCount;
  }

  startsWith(node: number, prefix: ByteString): boolean {
    const { pool } = this;
    const start = pool.endOf(node - 1);
    if (pool.endOf(node) - start < prefix.length) return false;
    for (let at = 0; at < prefix.length; at++) {
      if (pool.bytes[start + at] !== prefix.charCodeAt(at)) return false;
    }
    return true;
  }

  /** Natural order: `file2` comes before `file10`. Equal keys keep the order of their arrival. */
  readonly compare = (a: number, b: number): number => {
    const { pool } = this;
    const { bytes } = pool;
    const endA = pool.endOf(a);
    const endB = pool.endOf(b);
    let atA = pool.endOf(a - 1);
    let atB = pool.endOf(b - 1);
    while (atA < endA && atB < endB) {
      const byteA = bytes[atA] ?? 0;
      const byteB = bytes[atB] ?? 0;
      if (!isDigit(byteA) || !isDigit(byteB)) {
        if (byteA !== byteB) return byteA - byteB;
        atA++;
        atB++;
        continue;
      }
      while (atA < endA && bytes[atA] === ZERO) atA++;
      while (atB < endB && bytes[atB] === ZERO) atB++;
      // The longer number is the greater; of two as long, the first digit that differs decides.
      for (let difference = 0; ; atA++, atB++) {
        const goesOnA = atA < endA && isDigit(bytes[atA] ?? 0);
        const goesOnB = atB < endB && isDigit(bytes[atB] ?? 0);
        if (goesOnA !== goesOnB) return goesOnA ? 1 : -1;
        if (!goesOnA && difference !== 0) return difference;
        if (!goesOnA) break;
        difference ||= (bytes[atA] ?? 0) - (bytes[atB] ?? 0);
      }
    }
    return endA - atA - (endB - atB) || a - b;
  };
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
