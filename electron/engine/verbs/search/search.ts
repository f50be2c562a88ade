import type { ArchiveSource, StoredSource } from '../../../../shared/archive-source.js';
import { LIMITS } from '../../../../shared/limits.js';
import { type ByteString, NO_NAME, toText } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import type { JobOptions } from '../../base/job.js';
import { hasContent, type StoredHeader } from '../../model/header.js';
import { joined, normalised } from '../../model/path.js';
import { type ArchiveReader, withArchive } from '../../read/archive-reader.js';
import { type IsChosen, passOverChosen } from '../../read/chosen-entries.js';
import { looksLikeArchive } from '../../read/format-table.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { PathChoice } from '../../read/path-filter.js';
import { withStored } from '../../read/spool.js';
import { FileSearcher, type OpenFile, piecesOf } from './file-searcher.js';
import type { LineMatch } from './line-matcher.js';
import {
  Allowance,
  concernsTheFile,
  holdsArchive,
  isPacked,
  withDecompressed,
} from './packed-files.js';
import { compile, type Pattern, type Query } from './pattern.js';
import { withShortHoles } from './short-holes.js';

/** Says where a file is. */
interface Place {
  /**
   * These entries lead to the file, one for each archive. A compressed file is an archive of one.
   */
  readonly entries: readonly number[];
  /** The paths of those entries are joined into this one. */
  readonly path: ByteString;
}

/** Holds some of one file's matches. A large file may come several times. */
export interface FileMatches extends Place {
  /** A file that is not text has no lines. */
  readonly lines: readonly LineMatch[] | undefined;
}

export type Onward = 'go-on' | 'next-file' | 'stop';

export interface SearchOptions extends PathChoice, JobOptions {
  /** Asks for compressed files and inner archives to be searched too. */
  readonly nested?: boolean | undefined;
  readonly onMatches: (matches: FileMatches) => Promise<Onward> | Onward;
}

export interface Searched {
  /** It is false if the search was told to stop. */
  readonly isComplete: boolean;
  /** This many compressed files and inner archives were searched only as they are stored. */
  readonly passedOver: number;
}

/**
 * Searches every file, in archive order; the other names of hard-linked files come last, from a
 * second pass.
 */
export async function searchArchive(
  source: ArchiveSource,
  query: Query,
  options: SearchOptions,
): Promise<Searched> {
  const search = new Search(compile(query), options);
  const top = { entries: [], path: NO_NAME };
  // Chosen files may need no password, though others do.
  const content = (options.paths ?? options.exclude) === undefined ? 'all' : undefined;
  await withStored(source, options, (stored) =>
    passOverChosen(stored, options, (_, isChosen) =>
      search.archive({ source: stored, place: top, isChosen, job: options, content }),
    ),
  );
  return search.finish();
}

/** Describes one archive to search: the user's, or one inside it. */
interface Level {
  readonly source: StoredSource;
  readonly place: Place;
  readonly isChosen: IsChosen;
  readonly job: JobOptions;
  readonly content: 'all' | undefined;
  /** The outermost archive has no allowance. */
  readonly allowance?: Allowance;
}

/** An empty entry costs as much as its header. */
const ENTRY_COST = 512;

class Search {
  private isStopped = false;
  private passedOver = 0;
  /** Counts the times that matches have been reported. */
  private told = 0;
  /** There is a searcher for each depth, since each holds the start of a file. */
  private readonly searchers: FileSearcher[] = [];

  constructor(
    private readonly pattern: Pattern,
    private readonly options: SearchOptions,
  ) {}

  finish(): Searched {
    for (const searcher of this.searchers) searcher.finish();
    return { isComplete: !this.isStopped, passedOver: this.passedOver };
  }

  async archive(level: Level): Promise<void> {
    const { source, place, isChosen, job, content } = level;
    const index = new ArchiveIndex();
    const chosen = new Column(Uint8Array);
    /** The other names of a file that was searched in vain need no second look. */
    const unmatched = new Column(Uint8Array);
    await withArchive(source, { ...job, content }, async (reader) => {
      for (let header; !this.isStopped && (header = await reader.next()) !== undefined;) {
        level.allowance?.spend(ENTRY_COST);
        const [entry, told] = [index.add(header), this.told];
        if (!isChosen(header)) continue;
        chosen.set(entry, 1);
        await reader.unlessLost(
          this.entry(level, reader, header, [within(place, entry, header.path)]),
        );
        if (this.told === told) unmatched.set(entry, 1);
      }
    });

    const otherNames = new Map<number, Place[]>();
    for (const entry of index.links.hardLinkEntries()) {
      const origin = index.links.originOf(entry);
      if (origin === undefined || unmatched.get(origin) === 1 || chosen.get(entry) === 0) continue;
      if (index.pathNodeOf(entry) === index.pathNodeOf(origin)) continue;
      const places = otherNames.get(origin) ?? [];
      places.push(within(place, entry, index.storedPath(entry)));
      otherNames.set(origin, places);
    }
    if (otherNames.size > 0 && !this.isStopped) await this.again(level, otherNames);
  }

  /** Searches some entries once more, under other names. */
  private again(level: Level, wanted: Map<number, Place[]>): Promise<void> {
    return withArchive(level.source, { ...level.job, onNotice: undefined }, async (reader) => {
      for (let header; !this.isStopped && wanted.size > 0 && (header = await reader.next());) {
        const places = wanted.get(header.index);
        if (places !== undefined)
          await reader.unlessLost(this.entry(level, reader, header, places));
        wanted.delete(header.index);
      }
    });
  }

  private async entry(
    level: Level,
    reader: ArchiveReader,
    header: StoredHeader,
    places: readonly Place[],
  ): Promise<void> {
    const [first] = places;
    if (first === undefined || !hasContent(header.type)) return;
    const shortened = withShortHoles(header);
    level.allowance?.spend(shortened.size);
    const searcher = this.searcherAt(level.place.entries.length);
    const file = await searcher.open(first.path, reader.content(shortened), shortened.size);
    if (!isPacked(file.start.bytes, first.path)) return this.file(searcher, file, places);
    if (this.options.nested !== true) {
      this.passedOver++;
      return this.file(searcher, file, places);
    }

    const refusal =
      shortened.size < header.size
        ? 'It is stored with holes.'
        : first.entries.length > LIMITS.nesting
          ? `Archives inside archives are searched at most ${LIMITS.nesting} deep.`
          : await this.inside(level, file, places, level.allowance ?? new Allowance(header.size));
    if (refusal === undefined) return;
    const message = `What it holds could not all be searched. ${refusal}`;
    this.options.onNotice?.({ kind: 'skipped', path: toText(first.path), message });
    // The file may only have looked packed.
    if (file.start.isWhole) await this.file(searcher, file, places);
  }

  /** Searches what a packed file holds. If that fails, it gives the reason. */
  private inside(
    level: Level,
    file: OpenFile,
    places: readonly Place[],
    allowance: Allowance,
  ): Promise<string | undefined> {
    const { signal, onNotice } = this.options;
    const { encoding, password } = level.source;
    const packed = { name: toText(file.path), chunks: piecesOf(file), encoding, password };
    const job: JobOptions = {
      signal,
      onNotice: (notice) => onNotice?.({ ...notice, path: packed.name }),
    };
    return withStored(packed, job, async (source) => {
      let refusal: string | undefined;
      try {
        if (await looksLikeArchive(source.files[0].path)) {
          for (const place of places) {
            await this.archive({
              source,
              place,
              isChosen: () => true,
              job,
              allowance,
              content: 'all',
            });
          }
        } else {
          await withDecompressed(source, allowance, job, async (content) => {
            const inner = places.map((place) => within(place, 0, NO_NAME));
            const searcher = this.searcherAt(level.place.entries.length + 1);
            const held = await searcher.open(file.path, content);
            if (!holdsArchive(held.start.bytes)) return this.file(searcher, held, inner);
            // An archive such as `a.zip.gz` is read only once it is out of its compression.
            const place = within(level.place, 0, NO_NAME);
            refusal = await this.inside({ ...level, place }, held, inner, allowance);
          });
        }
        return refusal;
      } catch (error) {
        if (concernsTheFile(error)) return error.message;
        throw error;
      }
    });
  }

  private async file(
    searcher: FileSearcher,
    file: OpenFile,
    places: readonly Place[],
  ): Promise<void> {
    for await (const lines of searcher.search(file)) {
      this.told++;
      let onward: Onward = 'go-on';
      for (const place of places) {
        if (onward !== 'stop') onward = await this.options.onMatches({ ...place, lines });
      }
      this.isStopped = onward === 'stop';
      if (onward !== 'go-on') return;
    }
  }

  private searcherAt(depth: number): FileSearcher {
    return (this.searchers[depth] ??= new FileSearcher(this.pattern, this.options.onNotice));
  }
}

/** Only the outermost name keeps its leading `./` or `/`. */
function within({ entries, path }: Place, entry: number, name: ByteString): Place {
  return {
    entries: [...entries, entry],
    path: entries.length === 0 ? name : joined(path, normalised(name)),
  };
}
