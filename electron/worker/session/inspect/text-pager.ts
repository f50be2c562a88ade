import type { TextLength, TextPage } from '../../../../shared/ipc/inspect-calls.js';
import { eachRow } from '../../../../shared/text-rows.js';
import {
  decodeAll,
  type JobOptions,
  Pace,
  type TextEncoding,
  withoutByteOrderMark,
  withUnixLineEnds,
} from '../../../engine/base/index.js';
import type { EntryFile } from './entry-file.js';

/** Nearly every source file fits in one page, and is then coloured as a whole. */
const PAGE_BYTES = 256 * 1024;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const LONGEST_CHARACTER = 4;

interface PageStart {
  readonly offset: number;
  readonly row: number;
  readonly line: number;
  readonly isMidLine: boolean;
}

const BEGINNING: PageStart = { offset: 0, row: 0, line: 1, isMidLine: false };

/**
 * Reads a text file of any size a page at a time. It remembers only where each page begins, so a
 * row is far away just once. Calls may overlap: a page comes out the same whoever reads it.
 */
export class TextPager {
  private readonly starts = [BEGINNING];

  constructor(
    private readonly file: EntryFile,
    private readonly encoding: TextEncoding,
    private readonly pageBytes = PAGE_BYTES,
  ) {}

  pageAt(at: { row: number } | { line: number }, job: JobOptions): Promise<TextPage> {
    return this.readUntil(
      (next) =>
        'row' in at
          ? next.row > at.row
          : next.line > at.line || (next.line === at.line && next.isMidLine),
      job,
    );
  }

  /** `onLength` hears the length so far, whenever the job reports progress. */
  async measure(job: JobOptions, onLength: (length: TextLength) => void): Promise<TextLength> {
    const onProgress: JobOptions['onProgress'] = (progress) => {
      job.onProgress?.(progress);
      onLength(this.knownLength());
    };
    await this.readUntil(() => false, { signal: job.signal, onProgress });
    return this.knownLength();
  }

  private knownLength(): TextLength {
    const { row, line, isMidLine } = this.starts.at(-1) ?? BEGINNING;
    return { rows: row, lines: isMidLine ? line : line - 1 };
  }

  /** Reads the first page whose successor starts past the goal, or else the last. */
  private async readUntil(
    isPast: (next: PageStart) => boolean,
    job: JobOptions,
  ): Promise<TextPage> {
    const { size } = this.file;
    const isCandidate = (start: PageStart): boolean => start.offset < size && !isPast(start);
    let start = BEGINNING;
    const pace = new Pace(job, () => ({ done: start.offset, total: size, bytes: 0, entries: 0 }));
    // Only the first read can have far to seek, and so progress of its own to tell.
    for (let reading = job; ; reading = { signal: job.signal }) {
      // The page is looked up each time, because another call may have got further meanwhile.
      const index = Math.max(0, this.starts.findLastIndex(isCandidate));
      start = this.starts[index] ?? BEGINNING;
      const { text, next } = await this.read(start, reading);
      this.starts[index + 1] = next;
      if (!isCandidate(next)) {
        const { row, line, isMidLine } = start;
        return { start: row, end: next.row, line, isMidLine, isLast: next.offset >= size, text };
      }
      if (pace.due()) await pace.pause();
    }
  }

  private async read(
    start: PageStart,
    job: JobOptions,
  ): Promise<{ text: string; next: PageStart }> {
    const left = this.file.size - start.offset;
    const bytes = await this.file.read(start.offset, Math.min(left, this.pageBytes), job);
    const length =
      bytes.length === left || bytes.length < this.pageBytes ? bytes.length : this.cut(bytes);
    const decoded = withUnixLineEnds(decodeAll(this.encoding, bytes.subarray(0, length)));
    const text = start.offset === 0 ? withoutByteOrderMark(decoded) : decoded;
    let { row, line } = start;
    eachRow(text, (_start, _end, endsLine) => {
      row++;
      if (endsLine) line++;
    });
    const isMidLine = text !== '' && !text.endsWith('\n');
    return { text, next: { offset: start.offset + length, row, line, isMidLine } };
  }

  /**
   * Says where a full page ends: after its last line end, or failing that between two characters.
   */
  private cut(bytes: Buffer): number {
    const [, bits = '8', order] = /^UTF-(16|32)(LE|BE)$/i.exec(this.encoding.name) ?? [];
    const unit = Number(bits) / 8;
    // The last unit stays for the next page. If it is a CR, what follows it is not known yet.
    const end = bytes.length - unit;
    const unitAt = (at: number): number =>
      order === 'BE' ? bytes.readUIntBE(at, unit) : bytes.readUIntLE(at, unit);
    if (unitAt(end) === LINE_FEED) return bytes.length;
    if (bytes.includes(LINE_FEED) || bytes.includes(RETURN)) {
      for (let at = end - unit; at >= 0; at -= unit) {
        if (unitAt(at) === LINE_FEED || unitAt(at) === RETURN) return at + unit;
      }
    }
    for (let at = end; at > end - LONGEST_CHARACTER; at -= unit) {
      const decoder = this.encoding.decoder();
      const last = decoder.write(bytes.subarray(0, at)).slice(-1);
      if ((decoder.end() ?? '') === '' && !/[\ud800-\udbff]/.test(last)) return at;
    }
    return end;
  }
}
