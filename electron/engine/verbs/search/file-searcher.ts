import { detectEncoding } from '../../base/text/detect.js';
import { type TextEncoding, UTF8 } from '../../base/text/encoding.js';
import { LineDecoder } from '../../base/text/lines.js';
import { type DataReader, hasContent, type StoredHeader } from '../../model/header.js';
import type { ArchiveReader } from '../../read/archive-reader.js';
import { type LineMatch, LineMatcher } from './line-matcher.js';
import type { Pattern } from './pattern.js';

/** A file of up to this size is held whole, so that one without the bytes is never decoded. */
const WHOLE_BYTES = 16 * 1024 * 1024;
/** Strings of this size die young, and the matches in one are few enough to hold. */
const DECODE_BYTES = 64 * 1024;

/** Searches one entry after another, reading text as the preview does. */
export class FileSearcher {
  private buffer = Buffer.alloc(0);

  constructor(private readonly pattern: Pattern) {}

  /** The current entry's matching lines, some at a time; for a match in a binary file, `undefined`. */
  async *search(
    header: StoredHeader,
    reader: ArchiveReader,
  ): AsyncGenerator<LineMatch[] | undefined> {
    if (!hasContent(header.type) || header.storedSize === 0) return;
    // So many zeros are not text, and not worth reading.
    const isMostlyHoles = header.size - header.storedSize > WHOLE_BYTES;
    const data = isMostlyHoles ? reader : reader.content(header);
    const size = isMostlyHoles ? header.storedSize : header.size;
    const start = await this.startOf(data, size);
    const encoding = isMostlyHoles ? undefined : await detectEncoding(start);
    const { bytes, mayMatch } = this.pattern;

    if (encoding !== undefined) {
      const canTell = encoding.name === UTF8.name && start.length === size;
      if (!canTell || mayMatch(start)) yield* this.linesIn(start, data, encoding);
    } else if (bytes !== undefined) {
      if (await holds(bytes, start, data)) yield undefined;
    } else if ((await this.linesIn(start, data, UTF8).next()).done !== true) {
      yield undefined;
    }
  }

  /** All of the content, or at least `WHOLE_BYTES` of it. It is borrowed, like a chunk. */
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

  private async *linesIn(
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
