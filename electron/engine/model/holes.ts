import type { DataReader, Extent } from '../base/data-reader.js';
import type { Header } from './header.js';

/** Says how many bytes of data an entry has, holes not counted. */
export function dataSize({ size, sparse }: Pick<Header, 'size' | 'sparse'>): number {
  return sparse === undefined ? size : sparse.reduce((sum, extent) => sum + extent.length, 0);
}

const HOLE = Buffer.alloc(256 * 1024);

/** Gives an entry's content: its stored data, with zeros wherever a sparse file has a hole. */
export function withHoles(
  { size, sparse }: Pick<Header, 'size' | 'sparse'>,
  data: DataReader,
): DataReader {
  if (sparse === undefined) return data;
  const pieces = placedData(sparse, data);
  let pending: PlacedData | undefined;
  let position = 0;
  return {
    async read() {
      pending ??= (await pieces.next()).value;
      const hole = (pending?.position ?? size) - position;
      const chunk = hole > 0 ? HOLE.subarray(0, Math.min(hole, HOLE.length)) : pending?.bytes;
      if (hole === 0) pending = undefined;
      position += chunk?.length ?? 0;
      return chunk;
    },
  };
}

export interface PlacedData {
  readonly position: number;
  readonly bytes: Buffer;
}

/** Gives stored data in pieces, each with its position in the file. */
export async function* placedData(
  extents: readonly Extent[],
  data: DataReader,
): AsyncGenerator<PlacedData, undefined> {
  let chunk: Buffer | undefined;
  for (const { offset, length } of extents) {
    for (let done = 0; done < length;) {
      if (chunk === undefined || chunk.length === 0) chunk = await data.read();
      if (chunk === undefined) return;
      const bytes = chunk.subarray(0, Math.min(chunk.length, length - done));
      chunk = chunk.subarray(bytes.length);
      yield { position: offset + done, bytes };
      done += bytes.length;
    }
  }
}

/**
 * Gives the map of a sparse file without its first `start` bytes, and how much data lay in those.
 */
export function cutExtents(
  extents: readonly Extent[],
  start: number,
): { skipped: number; rest: Extent[] } {
  let skipped = 0;
  const rest: Extent[] = [];
  for (const { offset, length } of extents) {
    const before = Math.min(Math.max(start - offset, 0), length);
    skipped += before;
    if (before < length) rest.push({ offset: offset + before - start, length: length - before });
  }
  return { skipped, rest };
}
