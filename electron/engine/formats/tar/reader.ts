import { LIMITS } from '../../../../shared/limits.js';
import type { ByteSource } from '../../base/byte-stream.js';
import { quotedName } from '../../base/byte-string.js';
import { isDamageError, TarsierError } from '../../base/error.js';
import {
  type Ending,
  type EntrySource,
  NO_RECORDS,
  type PaxRecords,
  type StoredHeader,
} from '../../model/header.js';
import type { CopySource, ReaderOptions, StreamRecord } from '../format.js';
import { Cursor } from './cursor.js';
import { cutOff } from './faults.js';
import { HeaderParser } from './header-parser.js';
import { BLOCK_SIZE } from './layout.js';
import { type Gap, seekHeader } from './resync.js';

/** A place between two entries, from which reading can go on. */
export interface ReaderStart {
  readonly offset: number;
  readonly index: number;
  readonly globalPax: PaxRecords;
}

interface TarReaderOptions extends ReaderOptions {
  /** Where in the tar stream the source begins, if not at its start. */
  readonly start?: ReaderStart | undefined;
}

/** Reads a tar stream: the next entry, then its data. */
export class TarReader implements EntrySource<StoredHeader>, CopySource {
  /** Known once `next` has returned undefined. */
  ending: Ending | undefined;

  private readonly cursor: Cursor;
  private readonly parser: HeaderParser;
  private current: StoredHeader | undefined;
  /** Damage that `read` has met, and that salvage has yet to get past. */
  private damage: TarsierError | undefined;
  private records: StreamRecord[] = [];
  private recordBytes = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly options: TarReaderOptions = {},
  ) {
    const start = options.start ?? { offset: 0, index: 0, globalPax: NO_RECORDS };
    this.cursor = new Cursor(source, start.offset);
    this.parser = new HeaderParser(this.cursor, { ...start, ...options }, (record) => {
      // Nobody may ever ask for these. A writer makes up for missing ones with per-entry records.
      if (this.recordBytes + record.bytes.length > LIMITS.extensionBytes) return;
      this.recordBytes += record.bytes.length;
      this.records.push(record);
    });
  }

  /** How far into the tar stream the reader is. */
  get position(): number {
    return this.cursor.position;
  }

  /** The index that the next entry will have. */
  get entryCount(): number {
    return this.parser.index;
  }

  async next(): Promise<StoredHeader | undefined> {
    while (this.ending === undefined) {
      const previous = this.current;
      let start = previous?.headerOffset ?? this.cursor.position;
      this.current = undefined;
      let isPastEnd = false;
      try {
        if (this.damage !== undefined) throw this.damage;
        if (previous !== undefined && !this.cursor.skipNow(previous.endOffset)) {
          if (!(await this.cursor.skip(previous.endOffset))) throw this.cutOffIn(previous);
        }
        start = this.cursor.position;
        const parsed = await this.parser.next();
        if (typeof parsed === 'object') return (this.current = parsed);
        isPastEnd = true;
        await this.passEnd(parsed === 'end-marker');
      } catch (error) {
        await this.recover(error, isPastEnd ? undefined : start);
      }
    }
    return undefined;
  }

  async read(): Promise<Buffer | undefined> {
    const entry = this.current;
    if (entry === undefined) return undefined;
    const left = entry.contentOffset + entry.storedSize - this.cursor.position;
    if (left <= 0) return undefined;
    try {
      const chunk = this.cursor.take(left) ?? (await this.cursor.piece(left));
      if (chunk === undefined) throw this.cutOffIn(entry);
      return chunk;
    } catch (error) {
      if (error instanceof TarsierError) this.damage = error;
      throw error;
    }
  }

  async readPadding(): Promise<Buffer> {
    const entry = this.current;
    if (entry === undefined) return Buffer.alloc(0);
    const padding = await this.cursor.gather(entry.endOffset - this.cursor.position);
    if (this.cursor.position < entry.endOffset) throw this.cutOffIn(entry);
    return padding;
  }

  takeRecords(offset: number): readonly StreamRecord[] {
    if (this.records.length === 0) return this.records;
    const taken = this.records.filter((record) => record.offset < offset);
    this.records = this.records.slice(taken.length);
    for (const record of taken) this.recordBytes -= record.bytes.length;
    return taken;
  }

  close(): Promise<void> {
    return this.source.close();
  }

  private end(ending: Ending): void {
    this.options.onEnd?.(ending);
    this.ending = ending;
  }

  /**
   * Reads on past the end marker, to the end of the source: a decompressor checks its CRC only
   * there, and entries behind the marker must not go unnoticed.
   */
  private async passEnd(hasMarker: boolean): Promise<void> {
    const offset = this.parser.headerOffset;
    const { foundHeader, hadData } = await seekHeader(this.cursor);
    const { onLoss } = this.options;
    if (foundHeader && onLoss !== undefined) {
      const cause = 'The archive is damaged: a header is blank.';
      if (hadData) onLoss({ start: offset, end: this.cursor.position, cause });
      return;
    }
    const hiddenEntryOffset = foundHeader ? this.cursor.position : undefined;
    await this.cursor.skip(Number.MAX_SAFE_INTEGER);
    this.end({ offset, hasMarker, hiddenEntryOffset, hasJunk: hadData });
  }

  /**
   * Salvages from `error` where that was asked for, and else throws it, now and from now on.
   * The loss has no `start` where the error came after the last entry.
   */
  private async recover(error: unknown, start: number | undefined): Promise<void> {
    const { onLoss } = this.options;
    if (onLoss === undefined || !isDamageError(error)) {
      if (error instanceof TarsierError) this.damage = error;
      throw error;
    }
    this.damage = undefined;
    const failedAt = this.cursor.position;
    let gap: Gap | undefined;
    while (gap === undefined) {
      try {
        gap = await seekHeader(this.cursor);
      } catch (further) {
        // More damage on the way to a header is part of the same loss.
        if (!isDamageError(further)) throw further;
      }
    }
    const end = this.cursor.position;
    const { foundHeader, hadData } = gap;
    const lostFrom = start ?? (hadData ? failedAt : end);
    const isShifted =
      error.code === 'bad-checksum' && foundHeader && (end - lostFrom) % BLOCK_SIZE !== 0;
    const doubt = isShifted
      ? ' Bytes were added or dropped, so the entry before it may be wrong.'
      : '';
    onLoss({ start: lostFrom, end, cause: error.message + doubt });
    if (!foundHeader) {
      this.end({ offset: end, hasMarker: false, hiddenEntryOffset: undefined, hasJunk: false });
    }
  }

  private cutOffIn(entry: StoredHeader): TarsierError {
    return cutOff(this.cursor.position, quotedName(entry.path));
  }
}
