import type { ArchiveSource, StoredSource } from '../../../../shared/archive-source.js';
import type { ByteString } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { JobOptions } from '../../base/job.js';
import type { StoredHeader } from '../../model/header.js';
import { type ArchiveReader, withArchive } from '../../read/archive-reader.js';
import { type IsChosen, passOverChosen } from '../../read/chosen-entries.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { PathChoice } from '../../read/path-filter.js';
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

export interface SearchOptions extends PathChoice, JobOptions {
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
  const searcher = new FileSearcher(compile(query), options.onNotice);
  const search = new Search(searcher, options);
  await withStored(source, options, (stored) =>
    passOverChosen(stored, options, (_, isChosen) => search.run(stored, isChosen)),
  );
  searcher.finish();
  return !search.isStopped;
}

class Search {
  isStopped = false;

  private readonly index = new ArchiveIndex();
  /** The files that were searched in vain, whose other names therefore need no second look. */
  private readonly unmatched = new Column(Uint8Array);
  private readonly chosen = new Column(Uint8Array);

  constructor(
    private readonly searcher: FileSearcher,
    private readonly options: SearchOptions,
  ) {}

  async run(source: StoredSource, isChosen: IsChosen): Promise<void> {
    const { options } = this;
    await withArchive(source, options, (reader) => this.everyFile(reader, isChosen));
    const otherNames = this.otherNames();
    if (otherNames.size === 0 || this.isStopped) return;
    await withArchive(source, { ...options, onNotice: undefined }, (reader) =>
      this.again(reader, otherNames),
    );
  }

  private async everyFile(reader: ArchiveReader, isChosen: IsChosen): Promise<void> {
    for (let header; !this.isStopped && (header = await reader.next()) !== undefined;) {
      const entry = this.index.add(header);
      if (!isChosen(header)) continue;
      this.chosen.set(entry, 1);
      this.unmatched.set(entry, 1);
      await reader.unlessLost(this.file(header, reader, [{ entry, path: header.path }]));
    }
  }

  /** Gives the chosen hard links to files that may match, by the file's entry. */
  private otherNames(): Map<number, Name[]> {
    const { index } = this;
    const otherNames = new Map<number, Name[]>();
    for (const entry of index.links.hardLinkEntries()) {
      const origin = index.links.originOf(entry);
      if (origin === undefined || this.unmatched.get(origin) === 1) continue;
      if (this.chosen.get(entry) === 0 || index.pathNodeOf(entry) === index.pathNodeOf(origin))
        continue;
      const names = otherNames.get(origin) ?? [];
      names.push({ entry, path: index.storedPath(entry) });
      otherNames.set(origin, names);
    }
    return otherNames;
  }

  private async again(reader: ArchiveReader, wanted: Map<number, Name[]>): Promise<void> {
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
      this.unmatched.set(header.index, 0);
      let onward: Onward = 'go-on';
      for (const name of names) {
        if (onward !== 'stop') onward = await this.options.onMatches({ ...name, lines });
      }
      this.isStopped = onward === 'stop';
      if (onward !== 'go-on') return;
    }
  }
}
