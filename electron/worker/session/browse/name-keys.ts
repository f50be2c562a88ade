import {
  byteString,
  type ByteString,
  fromText,
  isAscii,
  StringPool,
  toText,
} from '../../../engine/base/index.js';
import { counting, sortedByKeys } from './radix-sort.js';
import type { TreeSource } from './tree-source.js';

const ZERO = 0x30;
/** A number holds this many bytes exactly. */
const PIECE_BYTES = 6;
/** Names that are fewer than this, or alike for more pieces than that, are compared instead. */
const FEW_NAMES = 512;
const MOST_PIECES = 8;

/** Gives text without case or accents, as people expect a name to be found and sorted. */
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

/** Keeps the plain form of every node's name, in one buffer that sorting and filtering run over. */
export class NameKeys {
  /** Each key's number in the pool is its node. */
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

  /**
   * Gives the indexes of `nodes` in the order of `compare`. The first `alike` pieces of their keys
   * are the same.
   */
  order(nodes: Uint32Array, alike = 0): Uint32Array {
    const places = counting(nodes.length);
    if (nodes.length < FEW_NAMES || alike === MOST_PIECES) {
      return places.sort((a, b) => this.compare(nodes[a] ?? 0, nodes[b] ?? 0));
    }
    const pieces = new Float64Array(nodes.length);
    for (let at = 0; at < nodes.length; at++) pieces[at] = this.pieceOf(nodes[at] ?? 0, alike);
    const order = sortedByKeys(places, pieces);
    for (let start = 0, end = 1; start < order.length; start = end++) {
      const piece = pieces[order[start] ?? 0];
      while (end < order.length && pieces[order[end] ?? 0] === piece) end++;
      if (end - start === 1) continue;
      const run = order.slice(start, end);
      const inner = this.order(
        run.map((place) => nodes[place] ?? 0),
        alike + 1,
      );
      order.set(
        inner.map((at) => run[at] ?? 0),
        start,
      );
    }
    return order;
  }

  /**
   * Compares in natural order, so `file2` comes before `file10`. Equal keys keep the order of their
   * arrival.
   */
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

  /**
   * Gives a few bytes of a key, as a number. A run of digits is spelled as a zero, its length and
   * then the digits, so that the order of the bytes is the natural one.
   */
  private pieceOf(node: number, index: number): number {
    const { bytes } = this.pool;
    const end = this.pool.endOf(node);
    let at = this.pool.endOf(node - 1);
    let digitsEnd = at;
    let length = -1;
    let piece = 0;
    for (let spelled = 0; spelled < (index + 1) * PIECE_BYTES; spelled++) {
      let byte = at < end ? (bytes[at] ?? 0) : 0;
      if (length >= 0) {
        byte = Math.min(length, 255);
        length = -1;
      } else if (at >= digitsEnd && isDigit(byte)) {
        while (at < end && bytes[at] === ZERO) at++;
        for (digitsEnd = at; digitsEnd < end && isDigit(bytes[digitsEnd] ?? 0);) digitsEnd++;
        length = digitsEnd - at;
        byte = ZERO;
      } else {
        at++;
      }
      if (spelled >= index * PIECE_BYTES) piece = piece * 256 + byte;
    }
    return piece;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
