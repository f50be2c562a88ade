import { atByte, formatCount } from '../../../../shared/format.js';
import { appLimit } from '../../base/app-limit.js';
import { quotedName } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import type { Input } from '../../io/input.js';
import { type DirectoryPlace, findDirectory } from './end.js';
import type { Listing, ZipEntry } from './entry.js';
import { damaged } from './faults.js';
import { CENTRAL, DIRECTORY_SIGNATURE, FLAGS } from './layout.js';
import { LARGEST_READ, BufferedInput } from './buffered-input.js';
import { directoryRecordAt, localHeaderAt, outlineAt, type ZipRecord } from './record.js';

const MOST_RECORDS = appLimit('paths');
/** The survey looks for a cancel after this many records. */
const RECORDS_PER_STEP = 4096;

/**
 * Gives a zip's entries as its directory lists them. An entry's locator is the offset of its
 * record.
 */
export class Directory implements Listing {
  readonly hasJunk: boolean;
  readonly followsEntries: boolean;
  /** The first entry that is encrypted has this locator. */
  firstEncrypted: number | undefined;

  private readonly records: BufferedInput;
  private readonly place: DirectoryPlace;
  /** Holds the offset of each local header, in rising order. */
  private starts = new Float64Array(0);
  private end = 0;
  private position: number;

  private constructor(
    input: Input,
    private readonly data: BufferedInput,
  ) {
    this.records = new BufferedInput(input, LARGEST_READ);
    this.place = findDirectory(this.records, input.size);
    this.hasJunk = this.place.hasJunk;
    this.followsEntries = this.place.shift > 0 && localHeaderAt(data, 0) !== undefined;
    this.position = this.place.start;
  }

  /** Goes through all records once, since overlaps can be told only by where every entry starts. */
  static async open(input: Input, data: BufferedInput, pace: Pace): Promise<Directory> {
    const directory = new Directory(input, data);
    await directory.survey(pace);
    return directory;
  }

  next(): ZipEntry | undefined {
    if (this.position >= this.end) return undefined;
    const record = this.recordAt(this.position);
    this.position += record.length;
    return this.entryOf(record);
  }

  entryAt(locator: number): ZipEntry {
    return this.entryOf(this.recordAt(locator));
  }

  private async survey(pace: Pace): Promise<void> {
    const { start, end, limit, shift } = this.place;
    let starts = new Float64Array(Math.min(1024, Math.ceil((end - start) / CENTRAL.size)));
    let count = 0;
    let at = start;
    for (let record; at < limit && (record = outlineAt(this.records, at)); at += record.length) {
      if (count === MOST_RECORDS) throw tooMany();
      if (count % RECORDS_PER_STEP === 0 && pace.due()) await pace.pause();
      if (count === starts.length) {
        const full = starts;
        starts = new Float64Array(2 * count);
        starts.set(full);
      }
      starts[count++] = record.localOffset + shift;
      if (record.flags & FLAGS.encrypted) this.firstEncrypted ??= at;
    }
    const isSigned = at + 4 <= end && this.records.at(at, 4).readUInt32LE() === DIRECTORY_SIGNATURE;
    if (at > limit || (at < end && !isSigned)) throw brokenAt(at);
    this.end = at;
    this.starts = starts.subarray(0, count).sort();
  }

  private recordAt(offset: number): ZipRecord {
    const record = directoryRecordAt(this.records, offset);
    if (record === undefined) throw brokenAt(offset);
    return record;
  }

  private entryOf(record: ZipRecord): ZipEntry {
    const offset = record.localOffset + this.place.shift;
    const local = localHeaderAt(this.data, offset);
    if (local === undefined) {
      throw damaged(`the header of ${quotedName(record.name)} is not ${atByte(offset)}`, offset);
    }
    if (!Number.isSafeInteger(record.size) || !Number.isSafeInteger(record.packedSize)) {
      throw damaged(`${quotedName(record.name)} has an impossible size`, record.offset);
    }
    const dataOffset = offset + local.length;
    return {
      record,
      local,
      dataOffset,
      overlaps: this.overlaps(offset, dataOffset + record.packedSize),
    };
  }

  /**
   * Says whether an entry shares its start with another, or runs into the next one or the
   * directory.
   */
  private overlaps(start: number, end: number): boolean {
    const { starts, place } = this;
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((starts[middle] ?? 0) < start) low = middle + 1;
      else high = middle;
    }
    return (
      end > (starts[low + 1] ?? Infinity) ||
      (start < Math.max(place.end, this.end) && end > place.start)
    );
  }
}

function tooMany(): Error {
  const message = `The zip lists more than ${formatCount(MOST_RECORDS)} entries, which is the limit in the app.`;
  return new TarsierError('limit', message);
}

function brokenAt(offset: number): Error {
  return damaged(`its directory breaks off ${atByte(offset)}`, offset);
}
