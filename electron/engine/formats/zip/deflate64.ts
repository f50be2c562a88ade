// This file decodes Deflate64, which Windows uses for large files and zlib lacks. zip.js decodes
// it, but only as part of a zip, so it is shown one whose single entry is the data.
import { Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-native.js';
import type { ByteSource } from '../../base/byte-stream.js';
import type { DataReader } from '../../base/data-reader.js';
import { TarsierError } from '../../base/error.js';
import { directoryRecord, endRecords, type EntryFacts, localHeader } from './encode.js';
import { METHODS } from './layout.js';

/** The decoder holds all that one piece gives, which can be 30,000 times as much. */
const PIECE_BYTES = 1024;

class OneEntryZip extends Reader<undefined> {
  private readonly head: Buffer;
  private readonly tail: Buffer;

  constructor(
    private readonly data: DataReader,
    sizes: Pick<EntryFacts, 'size' | 'packedSize'>,
  ) {
    super(undefined);
    const facts = { ...sizes, name: Buffer.from('data'), method: METHODS.deflate64 };
    this.head = localHeader(facts);
    const record = directoryRecord(facts, 0);
    const start = this.head.length + sizes.packedSize;
    this.tail = Buffer.concat([record, endRecords(1, start, record.length)]);
    this.size = start + this.tail.length;
  }

  /** This serves the records, and gives zeros for the data. */
  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - start)));
    for (const [part, at] of [
      [this.head, 0],
      [this.tail, this.size - this.tail.length],
    ] as const) {
      if (at < start + bytes.length && start < at + part.length) {
        part.copy(bytes, Math.max(0, at - start), Math.max(0, start - at));
      }
    }
    return Promise.resolve(bytes);
  }

  override createReadable(): ReadableStream<Uint8Array> {
    let rest: Buffer | undefined;
    return new ReadableStream({
      pull: async (controller) => {
        if (rest === undefined || rest.length === 0) rest = await this.data.read();
        if (rest === undefined) {
          controller.close();
          return;
        }
        controller.enqueue(Uint8Array.from(rest.subarray(0, PIECE_BYTES)));
        rest = rest.subarray(PIECE_BYTES);
      },
    });
  }
}

/** An error of `data` passes through, and any other becomes `corrupt()`. */
export function inflate64(
  data: DataReader,
  sizes: Pick<EntryFacts, 'size' | 'packedSize'>,
  corrupt: () => TarsierError,
): ByteSource {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const output = readable.getReader();
  const decode = async (): Promise<void> => {
    const [entry] = await new ZipReader(new OneEntryZip(data, sizes), {
      useWebWorkers: false,
    }).getEntries();
    if (entry?.directory === false) await entry.getData(writable);
  };
  const decoded = Promise.allSettled([decode().finally(() => writable.locked || writable.abort())]);
  return {
    async read() {
      try {
        for (;;) {
          const { value } = await output.read();
          if (value === undefined) return undefined;
          if (value.length > 0) return Buffer.from(value.buffer, value.byteOffset, value.length);
        }
      } catch (error) {
        throw error instanceof TarsierError ? error : corrupt();
      }
    },
    async close() {
      await Promise.allSettled([output.cancel(), decoded]);
    },
  };
}
