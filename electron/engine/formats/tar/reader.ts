import { atByte } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import type { ByteSource } from '../../base/byte-stream.js';
import { type ByteString, quotedName } from '../../base/byte-string.js';
import type { FilePlace } from '../../base/data-reader.js';
import { isDamageError, TarsierError } from '../../base/error.js';
import {
  type Ending,
  type EntrySource,
  NO_RECORDS,
  type PaxRecords,
  type StoredHeader,
} from '../../model/header.js';
import { laterVolumeMessage } from '../../model/incomplete.js';
import type { CopySource, ReaderOptions, StreamRecord } from '../format.js';
import { Cursor } from './cursor.js';
import { cutOff } from './faults.js';
import { HeaderParser } from './header-parser.js';
import { BLOCK_SIZE } from './layout.js';
import { isPadding, TAIL_BYTES, zerosAtEnd } from './padding.js';
import { type Gap, seekHeader } from './resync.js';
import { continuedFileOf } from './volumes.js';

/** Marks a place between two entries, from which reading can go on. */
export interface ReaderStart {
  readonly offset: number;
  readonly index: number;
  readonly globalPax: PaxRecords;
}

interface TarReaderOptions extends ReaderOptions {
  /** Says where in the tar stream the source begins, if not at its start. */
  readonly start?: ReaderStart | undefined;
}

/** Reads a tar stream: the next entry, then its data. */
export class TarReader implements EntrySource<StoredHeader>, CopySource {
  /** The ending is known once `next` has returned undefined. */
  ending: Ending | undefined;

  private readonly cursor: Cursor;
  private readonly parser: HeaderParser;
  private current: StoredHeader | undefined;
  /** Holds damage that `read` has met, and that salvage has yet to get past. */
  private damage: TarsierError | undefined;
  private records: StreamRecord[] = [];
  private recordBytes = 0;
  private continuedFile: ByteString | undefined;
  /** This many zeros end what has been seen of the latest entry's data. */
  private finalZeros = 0;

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

  /** Says how far into the tar stream the reader is. */
  get position(): number {
    return this.cursor.position;
  }

  /** Counts the entries so far, which is also the index that the next one will have. */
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
        if (previous !== undefined && !this.passDataNow(previous)) await this.passData(previous);
        start = this.cursor.position;
        const parsed = await this.parser.next();
        if (typeof parsed === 'object') {
          this.finalZeros = 0;
          const continued = continuedFileOf(parsed, this.continuedFile);
          if (continued === undefined) return (this.current = parsed);
          await this.passFragment(parsed, continued);
          continue;
        }
        if (parsed === 'end-of-stream' && this.options.needsMarker === true) {
          const message = `The archive stops ${atByte(start)}, before its end marker.`;
          throw new TarsierError('truncated', message, { offset: start });
        }
        isPastEnd = true;
        await this.passEnd(parsed === 'end-marker', previous);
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
      this.finalZeros = zerosAtEnd(this.finalZeros, chunk);
      return chunk;
    } catch (error) {
      if (error instanceof TarsierError) this.damage = error;
      throw this.explained(error);
    }
  }

  locate(): FilePlace | undefined {
    if (this.current === undefined) return undefined;
    const { position } = this.cursor;
    const { contentOffset, storedSize } = this.current;
    return this.source.placeOf?.(position, contentOffset + storedSize - position);
  }

  async readPadding(): Promise<Buffer> {
    const entry = this.current;
    if (entry === undefined) return Buffer.alloc(0);
    const padding = await this.cursor.gather(entry.endOffset - this.cursor.position);
    if (this.cursor.position === entry.endOffset) return padding;
    this.acceptUnpadded(entry);
    return Buffer.alloc(entry.endOffset - this.cursor.position);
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

  /** Tries to move past an entry by way of its last bytes without waiting, and says if it did. */
  private passDataNow({ contentOffset, storedSize, endOffset }: StoredHeader): boolean {
    const dataEnd = contentOffset + storedSize;
    const length = Math.min(dataEnd - this.cursor.position, TAIL_BYTES);
    if (length > 0) {
      const tail = this.cursor.skipNow(dataEnd - length) ? this.cursor.take(length) : undefined;
      if (tail === undefined) return false;
      this.finalZeros = zerosAtEnd(this.finalZeros, tail);
    }
    return this.cursor.skipNow(endOffset);
  }

  private async passData(entry: StoredHeader): Promise<void> {
    const dataEnd = entry.contentOffset + entry.storedSize;
    const length = Math.min(dataEnd - this.cursor.position, TAIL_BYTES);
    if (length > 0 && (await this.cursor.skip(dataEnd - length)))
      this.finalZeros = zerosAtEnd(this.finalZeros, await this.cursor.gather(length));
    if (!(await this.cursor.skip(entry.endOffset))) this.acceptUnpadded(entry);
  }

  /**
   * The stream has ended before an entry's padding did. That is damage, unless it has none at all.
   */
  private acceptUnpadded(entry: StoredHeader): void {
    if (this.cursor.position !== entry.contentOffset + entry.storedSize) throw this.cutOffIn(entry);
    this.parser.oddities.add('unpadded');
  }

  /** What a volume has of a file that began in the one before is not an entry. */
  private async passFragment(fragment: StoredHeader, name: ByteString): Promise<void> {
    this.parser.index--;
    if (!(await this.cursor.skip(fragment.endOffset))) {
      const offset = this.cursor.position;
      throw new TarsierError('truncated', laterVolumeMessage(name), { offset });
    }
    if (name !== this.continuedFile) this.options.onFragment?.(name);
    this.continuedFile ??= name;
    // Where the volume before ended among the file's headers, the rest of those is not in its size.
    await seekHeader(this.cursor);
  }

  private explained<Thrown>(error: Thrown): Thrown | TarsierError {
    return isDamageError(error) ? (this.options.explain?.(error) ?? error) : error;
  }

  private end(found: Ending): void {
    const { continuedFile, parser } = this;
    const ending = { ...found, continuedFile, oddities: [...parser.oddities] };
    this.options.onEnd?.(ending);
    this.ending = ending;
  }

  /**
   * Reads on past the end marker, to the end of the source: a decompressor checks its CRC only
   * there, and entries behind the marker must not go unnoticed.
   */
  private async passEnd(hasMarker: boolean, last: StoredHeader | undefined): Promise<void> {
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
    const end = this.cursor.position;
    const endsInZeros = this.finalZeros >= Math.min(last?.storedSize || 1, TAIL_BYTES);
    const isFilled = !foundHeader && !hadData && !isPadding(offset, end, endsInZeros);
    const zeroFill = isFilled ? end - offset : undefined;
    this.end({ offset, hasMarker, hiddenEntryOffset, hasJunk: hadData, zeroFill });
  }

  /**
   * Salvages from `error` where that was asked for, and else throws it, now and from now on.
   * The loss has no `start` where the error came after the last entry.
   */
  private async recover(error: unknown, start: number | undefined): Promise<void> {
    const { onLoss } = this.options;
    if (onLoss === undefined || !isDamageError(error)) {
      if (error instanceof TarsierError) this.damage = error;
      throw this.explained(error);
    }
    this.damage = undefined;
    const failedAt = this.cursor.position;
    let gap: Gap | undefined;
    let lacksData = isOfStream(error);
    while (gap === undefined) {
      try {
        gap = await seekHeader(this.cursor);
      } catch (further) {
        // More damage on the way to a header is part of the same loss.
        if (!isDamageError(further)) throw further;
        lacksData ||= isOfStream(further);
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
    const isUnknown = lacksData && start !== undefined;
    onLoss({
      start: lostFrom,
      end,
      cause: this.explained(error).message + doubt,
      amountUnknown: isUnknown ? (foundHeader ? 'gap' : 'cut-off') : undefined,
    });
    if (!foundHeader) {
      this.end({ offset: end, hasMarker: false, hiddenEntryOffset: undefined, hasJunk: false });
    }
  }

  private cutOffIn(entry: StoredHeader): TarsierError {
    return cutOff(this.cursor.position, quotedName(entry.path));
  }
}

/** Says whether bytes are missing from the stream, and not just unusable. */
function isOfStream({ code }: TarsierError): boolean {
  return code === 'truncated' || code === 'bad-compression';
}
