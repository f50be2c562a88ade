import type { ByteString } from '../base/byte-string.js';
import { TarsierError } from '../base/error.js';
import { FileContent } from './file-content.js';

/** Small files, to be read one after another into `data`, which has a byte to spare. */
export interface ReadBatch {
  readonly data: ArrayBuffer;
  readonly sources: readonly ByteString[];
  readonly sizes: readonly number[];
}

export interface ReadResult {
  readonly data: ArrayBuffer;
  /** How many were read whole. The rest are left to be read, or to fail, in the ordinary way. */
  readonly count: number;
}

export function readBatch({ data, sources, sizes }: ReadBatch): ReadResult {
  let start = 0;
  const failed = sources.findIndex((source, position) => {
    const size = sizes[position] ?? 0;
    const content = new FileContent(source, size, Buffer.from(data, start, size + 1));
    start += size;
    try {
      return (content.readNow()?.length ?? 0) !== size;
    } catch (error) {
      if (error instanceof TarsierError) return true;
      throw error;
    } finally {
      content.close();
    }
  });
  return { data, count: failed < 0 ? sources.length : failed };
}
