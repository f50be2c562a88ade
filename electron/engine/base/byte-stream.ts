import { isUint8Array } from 'node:util/types';
import type { FilePlace } from './data-reader.js';
import { TarsierError } from './error.js';

/**
 * Gives bytes a chunk at a time. Chunks are borrowed: the source reuses its buffers, so a chunk is
 * good only until the next call.
 */
export interface ByteSource {
  /** Gives the next chunk, which is never empty, or undefined at the end. */
  read(): Promise<Buffer | undefined>;
  /**
   * Gives the next chunk without waiting, or undefined where `read` must be used. A plain file has
   * it, since listing one takes a read for nearly every entry, and each promise costs as much as
   * the read.
   */
  readNow?(): Buffer | undefined;
  /**
   * Passes over up to `length` bytes without reading them, and says how many: fewer only at the
   * end. Only sources that can seek have it.
   */
  skip?(length: number): number;
  /** Says where a stretch of the bytes lies, if one file holds them all as they are. */
  placeOf?(offset: number, length: number): FilePlace | undefined;
  /** Releases files, threads and decoders. It is safe to call twice, and before the end. */
  close(): Promise<void>;
}

/**
 * Takes bytes a chunk at a time. A chunk is only lent: the caller may reuse it once `write` has
 * resolved.
 */
export interface ByteSink {
  write(chunk: Uint8Array): Promise<void>;
  /** Flushes all that was written. */
  end(): Promise<void>;
  /** Releases what the sink holds without finishing it. It is safe to call after `end`. */
  abort(): Promise<void>;
}

/** Makes a source over a Node stream, a web stream or any other iterable of bytes. */
export function iterableSource(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): ByteSource {
  if (!isIterable(chunks)) throw notBytes();
  const iterator =
    Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  return {
    async read() {
      for (;;) {
        const step = await iterator.next();
        if (step.done === true) return undefined;
        const chunk = step.value;
        if (!isUint8Array(chunk)) throw notBytes();
        if (chunk.length > 0) return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      }
    },
    async close() {
      await iterator.return?.();
    },
  };
}

function isIterable(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.asyncIterator in value || Symbol.iterator in value;
}

/** A library user without a type checker can pass anything, such as a stream of text. */
function notBytes(): TarsierError {
  return new TarsierError('invalid-argument', 'The input must be bytes, or a stream of bytes.');
}

/**
 * Gives a source whose every byte also goes to `sink`. It offers none of the short cuts, which
 * would miss some.
 */
export function teed(source: ByteSource, sink: Pick<ByteSink, 'write'>): ByteSource {
  return {
    async read() {
      const chunk = await source.read();
      if (chunk !== undefined) await sink.write(chunk);
      return chunk;
    },
    close: () => source.close(),
  };
}
