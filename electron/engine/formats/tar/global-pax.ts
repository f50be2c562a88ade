import { formatCount, mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { appLimit } from '../../base/app-limit.js';
import { withRecords } from '../../model/global-records.js';
import type { PaxRecords } from '../../model/header.js';
import { pastLimit } from './faults.js';

/** Keeps the global pax records that are in force while a stream is read, within their limits. */
export class GlobalPax {
  /**
   * The keywords and values in force are this long together. It is worked out when first needed.
   */
  private bytes: number | undefined;
  private readonly seen = { records: 0, bytes: 0 };

  constructor(public records: PaxRecords) {}

  /** Takes in the records of the global header at `offset`. */
  apply(changes: PaxRecords, offset: number): void {
    const { records, seen } = this;
    let bytes = this.bytes ?? bytesOf(records);
    for (const [keyword, value] of changes) {
      const replaced = records.get(keyword);
      bytes += value.length + (replaced === undefined ? keyword.length : -replaced.length);
    }
    const merged = withRecords(records, changes);
    if (merged.size > LIMITS.globalKeywords || bytes > LIMITS.extensionBytes) {
      const limit = `${LIMITS.globalKeywords} keywords or ${mebibytes(LIMITS.extensionBytes)}`;
      throw pastLimit(offset, 'global pax records', limit);
    }
    seen.records += changes.size;
    seen.bytes += bytesOf(changes);
    const [mostRecords, mostBytes] = [appLimit('globalRecords'), appLimit('globalRecordBytes')];
    if (seen.records > mostRecords || seen.bytes > mostBytes) {
      const limit = `${formatCount(mostRecords)} records or ${mebibytes(mostBytes)} for one archive in the app`;
      throw pastLimit(offset, 'global pax records', limit);
    }
    this.records = merged;
    this.bytes = bytes;
  }
}

function bytesOf(records: PaxRecords): number {
  let bytes = 0;
  for (const [keyword, value] of records) bytes += keyword.length + value.length;
  return bytes;
}
