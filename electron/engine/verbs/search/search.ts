import { isDamage } from '../../../../shared/failure.js';
import type { ByteString } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { TarsierError } from '../../base/error.js';
import type { StoredHeader } from '../../model/header.js';
import { type ArchiveReader, type ReadOptions, withArchive } from '../../read/archive-reader.js';
import type { ArchiveInput } from '../../read/archive-source.js';
import { Catalogue } from '../../read/catalogue.js';
import { withRereadable } from '../../read/spool.js';
import { FileSearcher } from './file-searcher.js';
import type { LineMatch } from './line-matcher.js';
import { compile, type Query } from './pattern.js';

interface Name {
  readonly entry: number;
  readonly path: ByteString;
}

/** Some of one file's matches. A large file may come several times. */
export interface FileMatches extends Name {
  /** Undefined for a file that is not text. */
  readonly lines: readonly LineMatch[] | undefined;
}

export type Onward = 'go-on' | 'next-file' | 'stop';

export interface SearchOptions extends ReadOptions {
  readonly onMatches: (matches: FileMatches) => Promise<Onward> | Onward;
}

/**
 * Searches every file, in archive order; the other names of hard-linked files come last, from a
 * second pass. Resolves to false if it was told to stop.
 */
export async function searchArchive(
  archive: ArchiveInput,
  query: Query,
  options: SearchOptions,
): Promise<boolean> {
  const search = new Search(new FileSearcher(compile(query)), options);
  await withRereadable(archive, options, async (input) => {
    await withArchive(input, options, (reader) => search.everyFile(reader));
    const otherNames = search.otherNames();
    if (otherNames.size === 0 || search.isStopped) return;
    await withArchive(input, { ...options, onNotice: undefined }, (reader) =>
      search.again(reader, otherNames),
    );
  });
  return !search.isStopped;
}

class Search {
  isStopped = false;

  private readonly catalogue = new Catalogue();
  private readonly matched = new Column(Uint8Array);

  constructor(
    private readonly searcher: FileSearcher,
    private readonly options: SearchOptions,
  ) {}

  async everyFile(reader: ArchiveReader): Promise<void> {
    for (let header; !this.isStopped && (header = await reader.next()) !== undefined;) {
      await this.file(header, reader, [{ entry: this.catalogue.add(header), path: header.path }]);
    }
  }

  /** The hard links to files that matched, by the file's entry. */
  otherNames(): Map<number, Name[]> {
    const { catalogue } = this;
    const otherNames = new Map<number, Name[]>();
    catalogue.finish();
    for (const [entry, { origin, path }] of catalogue.hardLinks) {
      if (this.matched.get(origin) === 0 || catalogue.nodeOf(entry) === catalogue.nodeOf(origin))
        continue;
      const names = otherNames.get(origin) ?? [];
      names.push({ entry, path });
      otherNames.set(origin, names);
    }
    return otherNames;
  }

  async again(reader: ArchiveReader, wanted: Map<number, Name[]>): Promise<void> {
    for (
      let header;
      !this.isStopped && wanted.size > 0 && (header = await reader.next()) !== undefined;
    ) {
      const names = wanted.get(header.index);
      if (names !== undefined) await this.file(header, reader, names);
      wanted.delete(header.index);
    }
  }

  private async file(
    header: StoredHeader,
    reader: ArchiveReader,
    names: readonly Name[],
  ): Promise<void> {
    try {
      for await (const lines of this.searcher.search(header, reader)) {
        this.matched.set(header.index, 1);
        let onward: Onward = 'go-on';
        for (const name of names) {
          if (onward !== 'stop') onward = await this.options.onMatches({ ...name, lines });
        }
        this.isStopped = onward === 'stop';
        if (onward !== 'go-on') return;
      }
    } catch (error) {
      // The reader reports what salvage has lost.
      const isSalvaged =
        this.options.salvage === true && error instanceof TarsierError && isDamage(error);
      if (!isSalvaged) throw error;
    }
  }
}
