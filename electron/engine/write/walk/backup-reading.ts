// Reads what only system calls can tell of a file. It is loaded only for an archive that stores
// that.
import type { ByteString } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { toDiskPath } from '../../io/disk.js';
import { whyNoSystemCalls } from '../../io/system-calls.js';
import { readXattrs } from '../../io/xattrs.js';
import { attributeRecords } from '../../model/attribute-records.js';
import { NO_RECORDS, type PaxRecords } from '../../model/header.js';
import type { AccountNamer } from './describe.js';

export { dataExtentsOf } from '../../io/file-holes.js';

/** Throws unless system calls can be made. `what` names the things that need them. */
export function assertCanRead(what: string): void {
  const reason = whyNoSystemCalls();
  if (reason === undefined) return;
  const message = `${what} can be read only through system calls, and ${reason}; turn that option off.`;
  throw new TarsierError('unsupported', message);
}

export function recordsOf(source: ByteString, nameOf: AccountNamer): PaxRecords {
  const xattrs = readXattrs(toDiskPath(source));
  return xattrs.size === 0 ? NO_RECORDS : attributeRecords(xattrs, nameOf);
}
