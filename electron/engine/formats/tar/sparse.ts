import { mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import type { Extent } from '../../base/data-reader.js';
import type { Pace } from '../../base/job.js';
import type { PaxRecords } from '../../model/header.js';
import { badHeader, pastLimit } from './faults.js';
import { formatOf, readNumber } from './fields.js';
import {
  BLOCK_SIZE,
  type Field,
  GNU,
  padded,
  SPARSE_EXTENSION,
  SPARSE_NUMBER_SIZE,
  STAR_SPARSE,
} from './layout.js';
import { parseWhole, RECORDS_PER_STEP } from './pax.js';

/** Holds a sparse file's size with its holes, and where its data lies. */
export interface SparseFile {
  readonly size: number;
  readonly extents: readonly Extent[];
}

type NextBlock = () => Promise<Buffer>;

/** Collects the numbers of a map, which alternate between offset and length. */
class MapBuilder {
  private readonly extents: Extent[] = [];
  private offset: number | undefined;
  private end = 0;
  private blocks = 0;

  constructor(
    private readonly size: number,
    private readonly headerOffset: number,
  ) {
    if (!Number.isSafeInteger(size) || size < 0) throw this.fault();
  }

  add(value: number): void {
    if (!Number.isSafeInteger(value) || value < 0) throw this.fault();
    if (this.offset === undefined) {
      this.offset = value;
      return;
    }
    if (value > 0) {
      if (this.offset < this.end || this.offset + value > this.size) throw this.fault();
      this.extents.push({ offset: this.offset, length: value });
      this.end = this.offset + value;
    }
    this.offset = undefined;
  }

  /** Counts one more block of the map against the limit. */
  countBlock(): void {
    if (++this.blocks * BLOCK_SIZE > LIMITS.extensionBytes) throw this.tooLarge();
  }

  finish(): SparseFile {
    if (this.offset !== undefined) throw this.fault();
    return { size: this.size, extents: this.extents };
  }

  fault(): Error {
    return badHeader(this.headerOffset, 'has a malformed sparse map');
  }

  tooLarge(): Error {
    return pastLimit(this.headerOffset, 'a sparse map', mebibytes(LIMITS.extensionBytes));
  }
}

/**
 * Reads the map of an entry of type `S`. It starts in the header, and goes on in blocks that the
 * size does not count.
 */
export async function readHeaderMap(
  header: Buffer,
  nextBlock: NextBlock,
  headerOffset: number,
): Promise<SparseFile> {
  const layout = formatOf(header) === 'star' ? STAR_SPARSE : GNU;
  const map = new MapBuilder(readNumber(header, layout.realsize), headerOffset);
  const addSlots = (block: Buffer, { offset, length }: Field): void => {
    for (let at = offset; at < offset + length && block[at] !== 0; at += SPARSE_NUMBER_SIZE) {
      map.add(readNumber(block, { offset: at, length: SPARSE_NUMBER_SIZE, kind: 'number' }));
    }
  };

  addSlots(header, layout.sparse);
  // Newer versions of star leave the header's slots empty, and always go on in the next block.
  const startsLater = layout === STAR_SPARSE && header[layout.sparse.offset] === 0;
  for (let more = startsLater || header[layout.isextended.offset] !== 0; more;) {
    map.countBlock();
    const block = await nextBlock();
    addSlots(block, SPARSE_EXTENSION.sparse);
    more = block[SPARSE_EXTENSION.isextended.offset] !== 0;
  }
  return map.finish();
}

/**
 * Says where a pax entry's map is: in its records (formats 0.0 and 0.1), or before its data (1.0).
 */
export function paxMapPlace(pax: PaxRecords): 'records' | 'data' | undefined {
  if (pax.size === 0) return undefined;
  if (pax.get('GNU.sparse.major') === '1') return 'data';
  return pax.has('GNU.sparse.map') || pax.has('GNU.sparse.size') ? 'records' : undefined;
}

function builderFor(pax: PaxRecords, headerOffset: number): MapBuilder {
  const size = pax.get('GNU.sparse.realsize') ?? pax.get('GNU.sparse.size');
  return new MapBuilder(parseWhole(size), headerOffset);
}

export async function readRecordMap(
  pax: PaxRecords,
  headerOffset: number,
  pace: Pace | undefined,
): Promise<SparseFile> {
  const map = builderFor(pax, headerOffset);
  let count = 0;
  for (const [number] of (pax.get('GNU.sparse.map') ?? '').matchAll(/[^,]+/g)) {
    if (++count % RECORDS_PER_STEP === 0 && pace?.due() === true) await pace.pause();
    map.add(parseWhole(number));
  }
  return map.finish();
}

/**
 * Reads a map in format 1.0, which has a count and then the numbers, a line each, padded to whole
 * blocks.
 */
export async function readDataMap(
  pax: PaxRecords,
  nextBlock: NextBlock,
  headerOffset: number,
): Promise<SparseFile> {
  const map = builderFor(pax, headerOffset);
  let wanted: number | undefined;
  let value = NaN;
  while (wanted !== 0) {
    map.countBlock();
    const block = await nextBlock();
    for (let at = 0; at < BLOCK_SIZE && wanted !== 0; at++) {
      const byte = block[at] ?? 0;
      if (byte >= 0x30 && byte <= 0x39) {
        value = (value || 0) * 10 + (byte - 0x30);
        continue;
      }
      if (byte !== 0x0a || Number.isNaN(value)) throw map.fault();
      if (wanted === undefined) {
        wanted = value * 2;
        if (wanted * '0\n'.length > LIMITS.extensionBytes) throw map.tooLarge();
      } else {
        map.add(value);
        wanted--;
      }
      value = NaN;
    }
  }
  return map.finish();
}

/**
 * Writes a map in format 1.0. It ends with an empty extent, from which GNU tar takes a final hole.
 */
export function formatDataMap({ size, extents }: SparseFile): Buffer {
  const last = extents.at(-1);
  const endsInData = last !== undefined && last.offset + last.length === size;
  const all = endsInData ? extents : [...extents, { offset: size, length: 0 }];
  const text = `${all.length}\n${all.map(({ offset, length }) => `${offset}\n${length}\n`).join('')}`;
  const map = Buffer.alloc(padded(text.length));
  map.write(text, 'latin1');
  return map;
}
