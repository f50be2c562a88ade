// Finds the entries of a zip that has lost its directory, by their local headers.
import { isDamageError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import type { Loss } from '../format.js';
import type { Listing, ZipEntry } from './entry.js';
import { cutOffIn, damaged } from './faults.js';
import {
  DESCRIPTOR,
  DESCRIPTOR_64,
  FLAGS,
  type Layout,
  LOCAL,
  readField,
  signatureBytes,
  startsRecord,
} from './layout.js';
import { LARGEST_READ, type BufferedInput } from './buffered-input.js';
import { localHeaderAt, type ZipRecord } from './record.js';

const SEARCH_BYTES = LARGEST_READ / 16;
/** Gaps that are no longer than the longest data descriptor are no loss. */
const LONGEST_GAP = DESCRIPTOR_64.size;
/** A search that fails reads the whole rest of the file, so there cannot be one for every entry. */
const MOST_FAILED_SEARCHES = 16;

/** An entry's locator is the offset of its local header. */
export class LocalHeaders implements Listing {
  readonly hasJunk = false;
  readonly followsEntries = false;
  readonly firstEncrypted = undefined;
  private position = 0;
  private failedSearches = 0;

  constructor(
    private readonly file: BufferedInput,
    private readonly fileSize: number,
    private readonly pace: Pace,
    private readonly onLoss?: (loss: Loss) => void,
  ) {}

  next(): ZipEntry | undefined {
    for (let offset; (offset = this.find(LOCAL, this.position)) !== undefined;) {
      const start = this.position;
      if (start > 0 && offset - start > LONGEST_GAP) {
        this.onLoss?.({ start, end: offset, cause: 'The zip is damaged: a header is missing.' });
      }
      try {
        const entry = this.entryAt(offset);
        this.position = entry.dataOffset + entry.record.packedSize;
        return entry;
      } catch (error) {
        if (!isDamageError(error)) throw error;
        this.position = this.find(LOCAL, offset + 1) ?? this.fileSize;
        this.onLoss?.({ start: offset, end: this.position, cause: error.message });
      }
    }
    return undefined;
  }

  entryAt(offset: number): ZipEntry {
    const local = localHeaderAt(this.file, offset);
    if (local === undefined) throw damaged('a header is cut off', offset);
    const dataOffset = offset + local.length;
    const record = local.flags & FLAGS.descriptor ? this.described(local, dataOffset) : local;
    if (!Number.isSafeInteger(record.size + record.packedSize)) {
      throw damaged('an entry has an impossible size', offset);
    }
    return { record, local, dataOffset, overlaps: false };
  }

  /** The entry's own descriptor is the one that states its distance from the start of the data. */
  private described(local: ZipRecord, dataOffset: number): ZipRecord {
    const kinds = local.extras.zip64 ? [DESCRIPTOR_64, DESCRIPTOR] : [DESCRIPTOR, DESCRIPTOR_64];
    for (
      let at: number | undefined =
        this.failedSearches < MOST_FAILED_SEARCHES ? dataOffset : this.fileSize;
      (at = this.find(DESCRIPTOR, at)) !== undefined;
      at++
    ) {
      const bytes = this.file.at(at, DESCRIPTOR_64.size);
      const packedSize = at - dataOffset;
      const { fields } =
        kinds.find(
          (kind) =>
            startsRecord(bytes, kind) && readField(bytes, kind.fields.packedSize) === packedSize,
        ) ?? {};
      if (fields === undefined) continue;
      return {
        ...local,
        packedSize,
        size: readField(bytes, fields.size),
        crc: readField(bytes, fields.crc),
      };
    }
    this.failedSearches++;
    if (local.packedSize > 0) return local;
    throw cutOffIn(local.name, this.fileSize);
  }

  private find(kind: Layout<never>, from: number): number | undefined {
    const signature = signatureBytes(kind);
    for (let at = from; at < this.fileSize; at += SEARCH_BYTES - signature.length) {
      // Nothing here waits, but a cancel must still get through a long search.
      this.pace.due();
      const found = this.file.at(at, SEARCH_BYTES).indexOf(signature);
      if (found >= 0) return at + found;
    }
    return undefined;
  }
}
