import { formatCount } from '../../../../shared/format.js';
import type { Notice } from '../../../../shared/notice.js';
import { type ByteString, toText } from '../../base/byte-string.js';
import type { DataReader } from '../../base/data-reader.js';
import { detectEncoding } from '../../base/text/detect.js';
import { type ChunkDecoder, type TextEncoding, UTF8 } from '../../base/text/encoding.js';
import { LineDecoder } from '../../base/text/lines.js';
import { MixedDecoder } from '../../base/text/mixed-decoder.js';
import { type LineMatch, LineMatcher } from './line-matcher.js';
import { narrowedTo, type Pattern } from './pattern.js';
import {
  embeddedTextDecoders,
  type FileStart,
  hidesPlainText,
  isPlainUtf8,
  isWide,
  textDecoder,
} from './readings.js';

/**
 * A file of up to this size is held whole, so that one without the required text is never decoded.
 */
const WHOLE_BYTES = 16 * 1024 * 1024;
/** Strings of this size die young, and the matches in one are few enough to hold. */
const DECODE_BYTES = 64 * 1024;

/**
 * Holds a file whose start has been read. The start is borrowed until the searcher opens another.
 */
export interface OpenFile {
  /** Notices call the file by this path. */
  readonly path: ByteString;
  readonly start: FileStart;
  readonly rest: DataReader;
}

/** Searches one file after another, and says where a match cannot be ruled out. */
export class FileSearcher {
  private buffer = Buffer.alloc(0);
  private guessedFiles = 0;

  constructor(
    private readonly pattern: Pattern,
    private readonly onNotice?: (notice: Notice) => void,
  ) {}

  /** Reads the start of a file, whose `size` may be unknown. */
  async open(path: ByteString, content: DataReader, size = Infinity): Promise<OpenFile> {
    const bytes = await this.startOf(content, size);
    const isWhole = bytes.length === size || bytes.length < WHOLE_BYTES;
    return { path, start: { bytes, isWhole }, rest: content };
  }

  /** Yields the matching lines, some at a time, or undefined for a binary match. */
  async *search(file: OpenFile): AsyncGenerator<LineMatch[] | undefined> {
    const { bytes } = file.start;
    if (bytes.length === 0) return;
    const encoding = await detectEncoding(bytes);
    if (encoding === undefined) {
      if (await this.matchesBinary(file)) yield undefined;
    } else if (!isPlainUtf8(file.start, encoding)) {
      yield* this.linesInAnyEncoding(file, encoding);
    } else if (this.pattern.mayMatch(bytes)) {
      yield* this.linesIn(
        file,
        new DecodingSearch(narrowedTo(bytes, this.pattern), UTF8.decoder()),
      );
    }
  }

  /** Gives the notice that concerns all the files. It is called after the last. */
  finish(): void {
    if (this.guessedFiles === 0) return;
    const files = this.guessedFiles === 1 ? '1 file' : `${formatCount(this.guessedFiles)} files`;
    const message = `The encoding of ${files} without a match was guessed; a wrong guess can hide letters beyond ASCII.`;
    this.onNotice?.({ kind: 'note', path: '', message });
  }

  /** Returns all of the content, or at least `WHOLE_BYTES` of it. It is borrowed, like a chunk. */
  private async startOf(data: DataReader, size: number): Promise<Buffer> {
    const wanted = Math.min(size, WHOLE_BYTES);
    let filled = 0;
    for (let chunk; filled < wanted && (chunk = await data.read()) !== undefined;) {
      if (chunk.length === size) return chunk;
      if (filled + chunk.length > this.buffer.length) {
        this.buffer = Buffer.concat([this.buffer.subarray(0, filled)], wanted + chunk.length);
      }
      filled += chunk.copy(this.buffer, filled);
    }
    return this.buffer.subarray(0, filled);
  }

  private async *linesInAnyEncoding(
    file: OpenFile,
    encoding: TextEncoding,
  ): AsyncGenerator<LineMatch[]> {
    if (isWide(encoding) && hidesPlainText(file.start.bytes, this.pattern)) {
      this.reportSkipped(
        file,
        `It was read as ${encoding.name}, but a part that is in another encoding may match.`,
      );
    }
    const decoder = await textDecoder(encoding, this.pattern);
    let hasMatch = false;
    for await (const lines of this.linesIn(file, new DecodingSearch(this.pattern, decoder))) {
      hasMatch = true;
      yield lines;
    }
    const hasGuessed = decoder instanceof MixedDecoder && decoder.hasGuessed;
    if (hasGuessed && !hasMatch && this.pattern.nonAscii !== undefined) this.guessedFiles++;
  }

  private async *linesIn(file: OpenFile, search: DecodingSearch): AsyncGenerator<LineMatch[]> {
    for await (const piece of piecesOf(file)) {
      const lines = search.write(piece);
      if (lines.length > 0) yield lines;
    }
    const lines = search.end();
    this.reportUndecided(file, [search]);
    if (lines.length > 0) yield lines;
  }

  private async matchesBinary(file: OpenFile): Promise<boolean> {
    const { pattern } = this;
    const decoders = await embeddedTextDecoders(file.start.bytes, pattern);
    if (decoders.length === 0 && pattern.bytes !== undefined) return holds(file, pattern.bytes);
    const searches = [UTF8.decoder(), ...decoders].map((each) => new DecodingSearch(pattern, each));
    for await (const piece of piecesOf(file)) {
      if (searches.some((search) => search.write(piece).length > 0)) return true;
    }
    if (searches.some((search) => search.end().length > 0)) return true;
    this.reportUndecided(file, searches);
    return false;
  }

  private reportUndecided(file: OpenFile, searches: readonly DecodingSearch[]): void {
    const line = searches.find((search) => search.undecidedLine !== undefined)?.undecidedLine;
    if (line === undefined) return;
    const message = `Line ${formatCount(line)} is too long for this pattern, so a match in it or in a later long line may have been missed.`;
    this.reportSkipped(file, message);
  }

  private reportSkipped({ path }: OpenFile, message: string): void {
    this.onNotice?.({ kind: 'skipped', path: toText(path), message });
  }
}

/** Finds the lines that match in one reading of a file's bytes. */
class DecodingSearch {
  private readonly lines: LineDecoder;
  private readonly matcher: LineMatcher;

  constructor(pattern: Pattern, decoder: ChunkDecoder) {
    this.lines = new LineDecoder({ decoder: () => decoder }, pattern.namesCarriageReturn);
    this.matcher = new LineMatcher(pattern);
  }

  get undecidedLine(): number | undefined {
    return this.matcher.undecidedLine;
  }

  write(bytes: Buffer): LineMatch[] {
    return this.matcher.write(this.lines.write(bytes));
  }

  end(): LineMatch[] {
    return [...this.matcher.write(this.lines.end()), ...this.matcher.end()];
  }
}

export async function* piecesOf({ start, rest }: OpenFile): AsyncGenerator<Buffer> {
  for (
    let chunk: Buffer | undefined = start.bytes;
    chunk !== undefined;
    chunk = await rest.read()
  ) {
    for (let at = 0; at < chunk.length; at += DECODE_BYTES) {
      yield chunk.subarray(at, at + DECODE_BYTES);
    }
  }
}

async function holds(file: OpenFile, bytes: Buffer): Promise<boolean> {
  let tail = Buffer.alloc(0);
  for await (const piece of piecesOf(file)) {
    const border = Buffer.concat([tail, piece.subarray(0, bytes.length)]);
    if (border.includes(bytes) || piece.includes(bytes)) return true;
    tail = Buffer.from((piece.length > bytes.length ? piece : border).subarray(-bytes.length));
  }
  return false;
}
