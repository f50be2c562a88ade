import { resolve } from 'node:path';
import { type DataReader, TarsierError, toText } from '../engine/base/index.js';
import { fileEntryNamed, IndexedArchive, nodeAt, storedSourceOf } from '../engine/read/index.js';
import { HeaderEntry, LARGEST_BUFFER, type StoredEntry } from './entry.js';
import { assertList, type CommonOptions, type StackOptions } from './options.js';

export interface OpenOptions extends CommonOptions, StackOptions {
  /**
   * Names that are not UTF-8 are read in this encoding, such as `GBK`, `Shift-JIS` or `Latin-1`.
   */
  readonly encoding?: string | undefined;
  /** Opens the content of an encrypted zip. */
  readonly password?: string | undefined;
}

/** Paths may be given with or without a leading `./` or `/`. Of duplicates, the last counts. */
export interface OpenArchive {
  /** Gives the path of every entry, as stored and in order. */
  paths(): IterableIterator<string>;
  /** Gives the entry itself, even if it is a link. Its content can be read any number of times. */
  entry(path: string): Promise<StoredEntry | undefined>;
  /**
   * Reads part of a file's content, or all of it, following links. The result is short only at the
   * end.
   */
  read(path: string, start?: number, length?: number): Promise<Buffer>;
  close(): Promise<void>;
}

/** Reads the archive once, to index it. `signal` cancels that, and any later read. */
export async function open(file: string, options: OpenOptions = {}): Promise<OpenArchive> {
  const { encoding, password, image, tag, signal, onProgress, onNotice } = options;
  assertList('with', options.with);
  const settings = {
    encoding,
    password,
    image,
    tag,
    with: options.with?.map((path) => resolve(path)),
  };
  const archive = new IndexedArchive(storedSourceOf(resolve(file), settings));
  const { index } = archive;
  await archive.fill({ signal, onProgress, onNotice });

  return {
    *paths() {
      for (let entry = 0; entry < index.entries.count; entry++) {
        yield toText(index.storedPath(entry));
      }
    },
    async entry(path) {
      const node = nodeAt(index, path);
      const entry = node === undefined ? undefined : index.lastEntryAt(node);
      if (entry === undefined) return undefined;
      const header = await archive.header(entry, { signal });
      const content = {
        open(): DataReader {
          const data = archive.reader.data(header, 0, { signal });
          return { read: async () => (await data).read() };
        },
      };
      return new HeaderEntry({ header, content }) as StoredEntry;
    },
    async read(path, start = 0, length = Number.MAX_SAFE_INTEGER) {
      if (![start, length].every((value) => Number.isSafeInteger(value) && value >= 0)) {
        const message = 'The start and the length of a range must be whole numbers, 0 or more.';
        throw new TarsierError('invalid-argument', message);
      }
      const entry = fileEntryNamed(index, path);
      if (Math.min(length, index.entries.sizeOf(entry) - start) > LARGEST_BUFFER) {
        throw new TarsierError('limit', 'That is too much to hold at once; read a smaller range.');
      }
      return archive.read(entry, start, length, { signal });
    },
    close: () => archive.close(),
  };
}
