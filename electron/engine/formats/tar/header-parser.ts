import { mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { type ByteString, fromBytes } from '../../base/byte-string.js';
import type { Pace } from '../../base/job.js';
import { withRecords } from '../../model/global-records.js';
import { isMetadata, NO_RECORDS, type PaxRecords, type StoredHeader } from '../../model/header.js';
import { dataSize } from '../../model/holes.js';
import type { Recoder } from '../../model/name.js';
import type { Oddity } from '../../model/oddities.js';
import type { StreamRecord } from '../format.js';
import type { Cursor } from './cursor.js';
import {
  decodeHeader,
  type DraftHeader,
  type Extensions,
  isValidSize,
  possibleBodySize,
} from './decode.js';
import { badChecksum, badHeader, cutOff, pastLimit } from './faults.js';
import { hasValidChecksum, isAllZeros, readFlag, readNumber } from './fields.js';
import { GlobalPax } from './global-pax.js';
import { BLOCK_SIZE, padded, SPECIAL_FLAGS, V7 } from './layout.js';
import { parseRecords } from './pax.js';
import {
  paxMapPlace,
  readDataMap,
  readHeaderMap,
  readRecordMap,
  type SparseFile,
} from './sparse.js';

interface ParserOptions {
  readonly index: number;
  readonly globalPax: PaxRecords;
  readonly keepBytes?: boolean | undefined;
  readonly recode?: Recoder | undefined;
  readonly pace?: Pace | undefined;
}

const { pax, solarisPax, globalPax, longName, longLink, volumeLabel } = SPECIAL_FLAGS;
const NOT_ENTRIES: ReadonlySet<string> = new Set([
  pax,
  solarisPax,
  globalPax,
  longName,
  longLink,
  volumeLabel,
]);

const LARGE_PAX_BYTES = 64 * 1024;

/** Reads all the blocks that come before an entry's data, and folds them into one header. */
export class HeaderParser {
  index: number;
  /** The entry that is being parsed begins here. */
  headerOffset = 0;
  readonly oddities = new Set<Oddity>();

  private readonly globalPax: GlobalPax;
  private inheritedPax: PaxRecords;
  private kept: Buffer[] = [];
  /** Holds the global records among the blocks since `headerOffset`. */
  private newGlobals = NO_RECORDS;
  /**
   * A large pax header is parsed only when its entry comes, so that a pile of them is refused
   * quickly.
   */
  private unparsed: { data: Buffer; offset: number } | undefined;

  constructor(
    private readonly cursor: Cursor,
    private readonly options: ParserOptions,
    private readonly onRecord: (record: StreamRecord) => void,
  ) {
    this.index = options.index;
    this.globalPax = new GlobalPax(options.globalPax);
    this.inheritedPax = options.globalPax;
  }

  async next(): Promise<StoredHeader | 'end-marker' | 'end-of-stream'> {
    const { cursor } = this;
    const { pace } = this.options;
    let extensions = this.begin();
    for (;;) {
      const blockOffset = cursor.position;
      const block = cursor.take(BLOCK_SIZE) ?? (await cursor.gather(BLOCK_SIZE));
      if (block.length < BLOCK_SIZE || !hasValidChecksum(block)) {
        return this.endAt(block, blockOffset);
      }
      this.keep(block);

      const typeflag = readFlag(block, V7.typeflag);
      if (!NOT_ENTRIES.has(typeflag)) {
        const { index, headerOffset, inheritedPax } = this;
        const context = {
          index,
          headerOffset,
          blockOffset,
          globalPax: this.globalPax.records,
          inheritedPax,
          recode: this.options.recode,
        };
        if (this.unparsed !== undefined)
          extensions.pax = await parseRecords(
            this.unparsed.data,
            this.unparsed.offset,
            pace,
            this.oddities,
          );
        const header = decodeHeader(block, extensions, context);
        if (typeflag === SPECIAL_FLAGS.sparseFile || header.pax.size > 0)
          await this.addSparseMap(header, block);
        if (header.storedSize === 0 && header.type !== 'file') {
          const size = possibleBodySize(header, block);
          if (size > 0) await this.addBodyIfPresent(header, size);
        }
        if (isMetadata(header)) this.oddities.add('solaris-metadata');
        if (this.options.keepBytes === true) header.bytes = Buffer.concat(this.kept);
        this.index++;
        return header;
      }

      const data = await this.extensionData(readNumber(block, V7.size), blockOffset);
      if (typeflag === longName) extensions.longName = longText(data);
      else if (typeflag === longLink) extensions.longLink = longText(data);
      else if (typeflag === globalPax) await this.addGlobals(data, blockOffset);
      else if (typeflag !== volumeLabel) {
        const isLarge = data.length > LARGE_PAX_BYTES;
        this.unparsed = isLarge ? { data: Buffer.from(data), offset: blockOffset } : undefined;
        if (!isLarge) extensions.pax = await parseRecords(data, blockOffset, pace, this.oddities);
      }

      // A label uses up the extensions before it. A global header among an entry's extensions
      // stays with that entry.
      if (
        typeflag === volumeLabel ||
        (typeflag === globalPax && blockOffset === this.headerOffset)
      ) {
        const record = {
          offset: this.headerOffset,
          bytes: Buffer.concat(this.kept),
          globalPax: this.newGlobals,
        };
        if (this.options.keepBytes === true) this.onRecord(record);
        extensions = this.begin();
      }
    }
  }

  private begin(): Extensions {
    this.headerOffset = this.cursor.position;
    this.inheritedPax = this.globalPax.records;
    this.newGlobals = NO_RECORDS;
    this.unparsed = undefined;
    if (this.kept.length > 0) this.kept = [];
    return { pax: undefined, longName: undefined, longLink: undefined };
  }

  /** Says what a block that is not a header means. */
  private endAt(block: Buffer, offset: number): 'end-marker' | 'end-of-stream' {
    const isBlank = isAllZeros(block);
    if (isBlank && offset === this.headerOffset)
      return block.length > 0 ? 'end-marker' : 'end-of-stream';
    if (block.length < BLOCK_SIZE) throw cutOff(this.cursor.position, 'a header');
    if (isBlank) throw badHeader(this.headerOffset, 'extends an entry that is missing');
    // Salvage may find a real header that begins part-way through this block.
    this.cursor.unread(block.subarray(1));
    throw badChecksum(offset);
  }

  private async extensionData(size: number, blockOffset: number): Promise<Buffer> {
    if (!(size >= 0)) throw badHeader(blockOffset, 'has an impossible size');
    if (size > LIMITS.extensionBytes) {
      throw pastLimit(blockOffset, 'an extension record', mebibytes(LIMITS.extensionBytes));
    }
    if (this.cursor.position + size - this.headerOffset > LIMITS.entryHeaderBytes) {
      throw pastLimit(this.headerOffset, 'extension headers', mebibytes(LIMITS.entryHeaderBytes));
    }
    return (await this.blocks(padded(size))).subarray(0, size);
  }

  private async blocks(length: number): Promise<Buffer> {
    const bytes = this.cursor.take(length) ?? (await this.cursor.gather(length));
    if (bytes.length < length) throw cutOff(this.cursor.position, 'a header');
    this.keep(bytes);
    return bytes;
  }

  private keep(bytes: Buffer): void {
    if (this.options.keepBytes === true) this.kept.push(Buffer.from(bytes));
  }

  private async addGlobals(data: Buffer, offset: number): Promise<void> {
    const records = await parseRecords(
      data,
      offset,
      this.options.pace,
      this.oddities,
      LIMITS.globalKeywords + 1,
    );
    this.globalPax.apply(records, this.headerOffset);
    this.newGlobals = withRecords(this.newGlobals, records);
  }

  /** Writers disagree on whether such a size means a body, so what comes next decides. */
  private async addBodyIfPresent(header: DraftHeader, size: number): Promise<void> {
    const next = await this.cursor.peek(BLOCK_SIZE);
    if (next.length < BLOCK_SIZE || isAllZeros(next) || hasValidChecksum(next)) return;
    header.storedSize = size;
    header.endOffset = header.contentOffset + padded(size);
    header.ambiguity = 'size-without-body';
  }

  private async addSparseMap(header: DraftHeader, block: Buffer): Promise<void> {
    const { cursor, headerOffset } = this;
    const place = header.type === 'file' ? paxMapPlace(header.pax) : undefined;
    let file: SparseFile;
    if (header.typeflag === SPECIAL_FLAGS.sparseFile) {
      file = await readHeaderMap(block, () => this.blocks(BLOCK_SIZE), headerOffset);
    } else if (place === 'records') {
      file = await readRecordMap(header.pax, headerOffset, this.options.pace);
    } else if (place === 'data') {
      file = await readDataMap(header.pax, () => this.blocks(BLOCK_SIZE), headerOffset);
      header.storedSize -= cursor.position - header.contentOffset;
    } else {
      return;
    }
    header.size = file.size;
    header.sparse = file.extents;
    header.contentOffset = cursor.position;
    header.endOffset = cursor.position + padded(header.storedSize);
    if (!isValidSize(header.storedSize) || dataSize(header) > header.storedSize) {
      throw badHeader(headerOffset, 'has a sparse map that does not match its data');
    }
  }
}

/** Cuts at the NUL first, since a slice of a string would keep all of it in memory. */
function longText(data: Buffer): ByteString {
  const end = data.indexOf(0);
  return fromBytes(end < 0 ? data : data.subarray(0, end));
}
