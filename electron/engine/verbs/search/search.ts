import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { ByteString } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { JobOptions } from '../../base/job.js';
import type { StoredHeader } from '../../model/header.js';
import { type ArchiveReader, withArchive } from '../../read/archive-reader.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { withStored } from '../../read/spool.js';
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

export interface SearchOptions extends JobOptions {
  readonly onMatches: (matches: FileMatches) => Promise<Onward> | Onward;
}

/**
 * Searches every file, in archive order; the other names of hard-linked files come last, from a
 * second pass. Resolves to false if it was told to stop.
 */
export async function searchArchive(
  source: ArchiveSource,
  query: Query,
  options: SearchOptions,
): Promise<boolean> {
  const search = new Search(new FileSearcher(compile(query)), options);
  await withStored(source, options, async (stored) => {
    await withArchive(stored, options, (reader) => search.everyFile(reader));
    const otherNames = search.otherNames();
    if (otherNames.size === 0 || search.isStopped) return;
    await withArchive(stored, { ...options, onNotice: undefined }, (reader) =>
      search.again(reader, otherNames),
    );
  });
  return !search.isStopped;
}

class Search {
  isStopped = false;

  private readonly index = new ArchiveIndex();
  private readonly matched = new Column(Uint8Array);

  constructor(
    private readonly searcher: FileSearcher,
    private readonly options: SearchOptions,
  ) {}

  async everyFile(reader: ArchiveReader): Promise<void> {
    for (let header; !this.isStopped && (header = await reader.next()) !== undefined;) {
      await reader.unlessLost(
        this.file(header, reader, [{ entry: this.index.add(header), path: header.path }]),
      );
    }
  }

  /** Gives the hard links to files that matched, by the file's entry. */
  otherNames(): Map<number, Name[]> {
    const { index } = this;
    const otherNames = new Map<number, Name[]>();
    for (const entry of index.links.hardLinkEntries()) {
      const origin = index.links.originOf(entry);
      if (origin === undefined || this.matched.get(origin) === 0) continue;
      if (index.pathNodeOf(entry) === index.pathNodeOf(origin)) continue;
      const names = otherNames.get(origin) ?? [];
      names.push({ entry, path: index.storedPath(entry) });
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
      if (names !== undefined) await reader.unlessLost(this.file(header, reader, names));
      wanted.delete(header.index);
    }
  }

  private async file(
    header: StoredHeader,
    reader: ArchiveReader,
    names: readonly Name[],
  ): Promise<void> {
    for await (const lines of this.searcher.search(header, reader)) {
      this.matched.set(header.index, 1);
      let onward: Onward = 'go-on';
      for (const name of names) {
        if (onward !== 'stop') onward = await this.options.onMatches({ ...name, lines });
      }
      this.isStopped = onward === 'stop';
      if (onward !== 'go-on') return;
    }
  }
}
