import { isDamage } from '../../../../shared/failure.js';
import { Column } from '../../column.js';
import { TarsierError } from '../../error.js';
import { type DataReader, hasContent, type StoredHeader } from '../../tar/header.js';
import type { ByteString } from '../../tar/name.js';
import { detectEncoding } from '../../text/detect.js';
import { type TextEncoding, UTF8 } from '../../text/encoding.js';
import { LineDecoder } from '../../text/lines.js';
import { type ArchiveReader, type ReadOptions, withArchive } from '../archive-reader.js';
import { Catalogue } from '../catalogue.js';
import type { ArchiveInput } from '../input-file.js';
import { withRereadable } from '../spool.js';
import { type LineMatch, LineMatcher } from './line-matcher.js';
import { compile, type Pattern, type Query } from './pattern.js';

/** Some of one file's matches. A large file may come several times in a row. */
export interface FileMatches {
  readonly entry: number;
  readonly path: ByteString;
  /** Undefined for a file that is not text. */
  readonly lines: readonly LineMatch[] | undefined;
}

export interface SearchOptions extends ReadOptions {
  /** Each file comes once, with no more than its first matches. */
  readonly firstOnly?: boolean | undefined;
  readonly onMatches: (matches: FileMatches) => Promise<void> | void;
}

/** A file of up to this size is held whole, so that one without the bytes is never decoded. */
const WHOLE_BYTES = 16 * 1024 * 1024;
/** Strings of this size die young, and the matches in one are few enough to hold. */
const DECODE_BYTES = 64 * 1024;

/** Searches every file, in archive order. The other names of hard-linked files come last. */
export async function searchArchive(
  archive: ArchiveInput,
  query: Query,
  options: SearchOptions,
): Promise<void> {
  const searcher = new FileSearcher(compile(query), options);
  return withRereadable(archive, options, async (input) => {
    const catalogue = new Catalogue();
    const matched = new Column(Uint8Array);
    await withArchive(input, options, async (reader) => {
      for (let header; (header = await reader.next()) !== undefined;) {
        catalogue.add(header);
        const names = [{ entry: header.index, path: header.path }];
        if (await searcher.search(header, reader, names)) matched.set(header.index, 1);
      }
    });
    catalogue.finish();

    const otherNames = new Map<number, Name[]>();
    for (const [entry, { origin }] of catalogue.hardLinks) {
      const node = catalogue.nodeOf(entry);
      if (matched.get(origin) === 0 || node === catalogue.nodeOf(origin)) continue;
      const names = otherNames.get(origin) ?? [];
      names.push({ entry, path: catalogue.tree.pathOf(node) });
      otherNames.set(origin, names);
    }
    if (otherNames.size === 0) return;
    await withArchive(input, { ...options, onNotice: undefined }, async (reader) => {
      for (let header; otherNames.size > 0 && (header = await reader.next()) !== undefined;) {
        const names = otherNames.get(header.index);
        if (names !== undefined) await searcher.search(header, reader, names);
        otherNames.delete(header.index);
      }
    });
  });
}

type Name = Omit<FileMatches, 'lines'>;

class FileSearcher {
  private buffer = Buffer.alloc(0);

  constructor(
    private readonly pattern: Pattern,
    private readonly options: SearchOptions,
  ) {}

  /** Reports the current entry's matches under each of `names`, and says whether it had any. */
  async search(
    header: StoredHeader,
    reader: ArchiveReader,
    names: readonly Name[],
  ): Promise<boolean> {
    if (!hasContent(header.type) || header.storedSize === 0) return false;
    let hasMatch = false;
    const report = async (lines: FileMatches['lines']): Promise<void> => {
      hasMatch = true;
      for (const name of names) await this.options.onMatches({ ...name, lines });
    };
    try {
      // So many zeros are not text, and not worth reading.
      const isMostlyHoles = header.size - header.storedSize > WHOLE_BYTES;
      const data = isMostlyHoles ? reader : reader.content(header);
      const size = isMostlyHoles ? header.storedSize : header.size;
      const start = await this.startOf(data, size);
      const encoding = isMostlyHoles ? undefined : await detectEncoding(start);
      const { bytes } = this.pattern;
      if (bytes !== undefined && encoding === undefined) {
        if (await holds(bytes, start, data)) await report(undefined);
      } else if (
        bytes === undefined ||
        encoding?.name !== UTF8.name ||
        start.length < size ||
        start.includes(bytes)
      ) {
        for await (const lines of this.matchesIn(start, data, encoding ?? UTF8)) {
          await report(encoding && lines);
          if (encoding === undefined || this.options.firstOnly === true) break;
        }
      }
    } catch (error) {
      // The reader reports what salvage has lost.
      if (!(this.options.salvage === true && error instanceof TarsierError && isDamage(error)))
        throw error;
    }
    return hasMatch;
  }

  /** All of the content, or at least `WHOLE_BYTES` of it. It is borrowed, like a chunk. */
  private async startOf(data: DataReader, size: number): Promise<Buffer> {
    let filled = 0;
    for (
      let chunk;
      filled < Math.min(size, WHOLE_BYTES) && (chunk = await data.read()) !== undefined;
    ) {
      if (chunk.length === size) return chunk;
      if (filled + chunk.length > this.buffer.length) {
        this.buffer = Buffer.concat(
          [this.buffer.subarray(0, filled)],
          Math.min(size, WHOLE_BYTES) + chunk.length,
        );
      }
      filled += chunk.copy(this.buffer, filled);
    }
    return this.buffer.subarray(0, filled);
  }

  private async *matchesIn(
    start: Buffer,
    rest: DataReader,
    encoding: TextEncoding,
  ): AsyncGenerator<LineMatch[]> {
    const decoder = new LineDecoder(encoding);
    const matcher = new LineMatcher(this.pattern);
    for (let chunk: Buffer | undefined = start; chunk !== undefined; chunk = await rest.read()) {
      for (let at = 0; at < chunk.length; at += DECODE_BYTES) {
        const lines = matcher.write(decoder.write(chunk.subarray(at, at + DECODE_BYTES)));
        if (lines.length > 0) yield lines;
      }
    }
    const lines = [...matcher.write(decoder.end()), ...matcher.end()];
    if (lines.length > 0) yield lines;
  }
}

async function holds(bytes: Buffer, start: Buffer, rest: DataReader): Promise<boolean> {
  let tail = Buffer.alloc(0);
  for (let chunk: Buffer | undefined = start; chunk !== undefined; chunk = await rest.read()) {
    const border = Buffer.concat([tail, chunk.subarray(0, bytes.length)]);
    if (border.includes(bytes) || chunk.includes(bytes)) return true;
    tail = Buffer.from((chunk.length > bytes.length ? chunk : border).subarray(-bytes.length));
  }
  return false;
}
