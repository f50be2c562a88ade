import { type ArchiveInput, ArchiveReader, sourceOf } from '../engine/read/index.js';
import { PassingContent } from './content.js';
import { HeaderEntry, type StoredEntry } from './entry.js';
import { assertList, type CommonOptions, documented, type StackOptions } from './options.js';
import { origins } from './origin.js';

export interface ReadOptions extends CommonOptions, StackOptions {
  /**
   * Names that are not UTF-8 are read in this encoding, such as `GBK`, `Shift-JIS` or `Latin-1`.
   */
  readonly encoding?: string | undefined;
  /** Opens the content of an encrypted zip. */
  readonly password?: string | undefined;
  /**
   * With this, reading goes on after damage, and past the end marker. What was lost goes to
   * `onNotice`.
   */
  readonly salvage?: boolean | undefined;
}

/**
 * Gives the entries of an archive in any compression, from a path, its bytes, or a stream of them.
 */
export function read(
  archive: ArchiveInput,
  options: ReadOptions = {},
): AsyncGenerator<StoredEntry, undefined> {
  const entries: AsyncGenerator<StoredEntry, undefined> = entriesOf(async () => {
    assertList('with', options.with);
    const reader = await ArchiveReader.open(sourceOf(archive, options), {
      ...documented(options, []),
      keepBytes: true,
    });
    origins.set(entries, reader);
    return reader;
  });
  return entries;
}

async function* entriesOf(
  open: () => Promise<ArchiveReader>,
): AsyncGenerator<StoredEntry, undefined> {
  const reader = await open();
  const data = { read: () => reader.read() };
  try {
    for (let header; (header = await reader.next()) !== undefined;) {
      const content = new PassingContent(header.path, data);
      try {
        yield new HeaderEntry({ header, content, origin: reader }) as StoredEntry;
      } finally {
        await content.expire();
      }
    }
  } finally {
    await reader.close();
  }
}
