// Finds a zip's directory, by way of the records at the end of the file.
import { ZIP_TAIL_BYTES } from '../signatures.js';
import { damaged, splitZip, withoutDirectory } from './faults.js';
import {
  CENTRAL,
  DESCRIPTOR,
  END,
  END_64,
  END_64_LOCATOR,
  LOCAL,
  readField,
  signatureBytes,
  startsRecord,
} from './layout.js';
import type { BufferedInput } from './buffered-input.js';

export interface DirectoryPlace {
  readonly start: number;
  readonly end: number;
  /** The end records begin here. Some writers state too small a size, so records may go on to it. */
  readonly limit: number;
  /**
   * This must be added to each stated offset, since a program or a script has been put in front.
   */
  readonly shift: number;
  /** Says whether something other than zeros follows the zip. */
  readonly hasJunk: boolean;
}

/** Holds what the end records state, and where the first of them is. */
interface Stated {
  readonly at: number;
  readonly disk: number;
  readonly size: number;
  readonly offset: number;
}

export function findDirectory(file: BufferedInput, fileSize: number): DirectoryPlace {
  const tailStart = Math.max(0, fileSize - ZIP_TAIL_BYTES);
  const tail = Buffer.from(file.at(tailStart, fileSize - tailStart));
  const startsWithEntry = startsRecord(file.at(0, LOCAL.size), LOCAL);
  const signature = signatureBytes(END);
  const dataEnd = tail.findLastIndex((byte) => byte !== 0) + 1;
  // The first part of a split zip is marked with a data descriptor's signature.
  const isMarked = startsRecord(file.at(0, DESCRIPTOR.size), DESCRIPTOR);
  let fault = isMarked ? splitZip() : withoutDirectory(fileSize);
  let fallback: DirectoryPlace | undefined;

  // A comment may hold anything, and so may a stored file, so each signature is only a candidate.
  for (
    let at = tail.length - END.size + 1;
    at > 0 && (at = tail.lastIndexOf(signature, at - 1)) >= 0;
  ) {
    const record = tail.subarray(at);
    const zipEnd = at + END.size + readField(record, END.fields.commentLength);
    const isLast = zipEnd === tail.length;
    const stated = wideEnd(file, tailStart + at) ?? statedIn(record, END, tailStart + at);
    if (isLast && stated.disk > 0 && !startsWithEntry) throw splitZip();
    const place = placeOf(file, stated);
    if (place === undefined) {
      if (isLast) fault = damaged('its directory is not where its end says', stated.at);
      continue;
    }
    const found = { ...place, hasJunk: zipEnd < dataEnd };
    if (place.end === place.start) {
      // Any 22 bytes can pass for an empty zip, so it counts only as the whole file.
      if (stated.at === 0) fallback ??= found;
    } else if (place.shift === 0 || isLast) {
      return found;
    } else if (!startsWithEntry) {
      // Otherwise it is the end of a zip that is stored in this one.
      fallback ??= found;
    }
  }
  if (fallback === undefined) throw fault;
  return fallback;
}

function statedIn(record: Buffer, { fields }: typeof END | typeof END_64, at: number): Stated {
  return {
    at,
    disk: readField(record, fields.disk),
    size: readField(record, fields.directorySize),
    offset: readField(record, fields.directoryOffset),
  };
}

function wideEnd(file: BufferedInput, endAt: number): Stated | undefined {
  const locatorAt = endAt - END_64_LOCATOR.size;
  const locator = file.at(locatorAt, END_64_LOCATOR.size);
  if (!startsRecord(locator, END_64_LOCATOR)) return undefined;
  // Data in front makes the stated offset wrong, but the record is nearly always right before.
  for (const at of [locatorAt - END_64.size, readField(locator, END_64_LOCATOR.fields.endOffset)]) {
    const record = file.at(at, END_64.size);
    if (startsRecord(record, END_64)) return statedIn(record, END_64, at);
  }
  return undefined;
}

/** The directory ends where the end records begin, or else lies where they say. */
function placeOf(
  file: BufferedInput,
  { at, size, offset }: Stated,
): Omit<DirectoryPlace, 'hasJunk'> | undefined {
  const start = [at - size, offset].find(
    (place) =>
      place + size <= at && (size === 0 || startsRecord(file.at(place, CENTRAL.size), CENTRAL)),
  );
  return start === undefined
    ? undefined
    : { start, end: start + size, limit: at, shift: start - offset };
}
