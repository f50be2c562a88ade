import { Readable } from 'node:stream';
import { type Compression, OUTPUT_COMPRESSION_NAMES } from '../../shared/compression.js';
import { WRITE_FORMATS, type WriteFormat } from '../../shared/entry-kind.js';
import type { Notice } from '../../shared/notice.js';
import { type ByteSink, TarsierError } from '../engine/base/index.js';
import type { ArchiveWriter } from '../engine/formats/index.js';
import { isStored } from '../engine/model/index.js';
import { LinkWatch, writeArchive } from '../engine/write/index.js';
import { contentOf } from './content.js';
import { type Entry, type EntryParts, HeaderEntry } from './entry.js';
import { assertChoice } from './options.js';
import { type Origin, origins } from './origin.js';

export type Entries = AsyncIterable<Entry> | Iterable<Entry>;

export interface WriteOptions {
  /**
   * Without it, an entry that was read keeps its bytes, and a new one gets the plainest that fits.
   */
  readonly format?: WriteFormat | undefined;
  /** `zip` writes a zip instead of a tar. */
  readonly compression?: Compression | 'zip' | undefined;
  readonly level?: number | undefined;
  /**
   * Hears, after the last entry, of each hard link whose file is not among the entries; and of what
   * a zip cannot hold.
   */
  readonly onNotice?: ((notice: Notice) => void) | undefined;
}

export function assertWriteOptions({ format, compression }: WriteOptions): void {
  assertChoice('format', format, WRITE_FORMATS);
  assertChoice('compression', compression, OUTPUT_COMPRESSION_NAMES);
}

/** Gives an archive as a stream of bytes. Entries are taken as the stream is read. */
export function write(entries: Entries, options: WriteOptions = {}): Readable {
  assertWriteOptions(options);
  const { format, compression, level, onNotice } = options;
  return streamOf((output) =>
    writeArchive(output, { format, compression, level, onNotice }, async (writer) => {
      const watch = options.onNotice && new LinkWatch();
      let origin: Origin | undefined;
      for await (const entry of entries) {
        const parts = HeaderEntry.partsOf(entry);
        origin = parts.origin ?? origin;
        watch?.add(parts.header);
        await writeEntry(writer, parts);
      }
      for (const notice of watch?.notices() ?? []) options.onNotice?.(notice);
      origin ??= origins.get(entries);
      if (origin !== undefined) await writer.copyRecords(origin);
    }),
  );
}

async function writeEntry(
  writer: ArchiveWriter,
  { header, content, origin }: EntryParts,
): Promise<void> {
  // An entry without data can be written long after its stream has moved on.
  const isEmpty = (isStored(header) ? header.storedSize : header.size) === 0;
  const data = (isEmpty && content.isUnverified !== true ? contentOf([]) : content).open();
  try {
    if (origin === undefined || !isStored(header)) {
      await writer.add(header, data);
      return;
    }
    await writer.copy(header, {
      read: () => data.read(),
      readPadding: async () => (isEmpty ? Buffer.alloc(0) : origin.readPadding()),
      takeRecords: (offset) => origin.takeRecords(offset),
    });
  } finally {
    await data.close?.();
  }
}

/**
 * Starts `fill` at the first read, holds it while the reader has enough, and fails it on destroy.
 */
function streamOf(fill: (sink: ByteSink) => Promise<void>): Readable {
  let isStarted = false;
  let resume: (() => void) | undefined;
  const sink: ByteSink = {
    async write(chunk) {
      if (!stream.destroyed && !stream.push(Buffer.from(chunk))) {
        await new Promise<void>((resolve) => (resume = resolve));
      }
      if (stream.destroyed) throw new TarsierError('cancelled', 'The stream was closed.');
    },
    end: () => Promise.resolve(void stream.push(null)),
    abort: () => Promise.resolve(),
  };
  const stream: Readable = new Readable({
    read() {
      resume?.();
      if (isStarted) return;
      isStarted = true;
      fill(sink).catch((error: unknown) => stream.destroy(error as Error));
    },
    destroy(error, done) {
      resume?.();
      done(error);
    },
  });
  return stream;
}
