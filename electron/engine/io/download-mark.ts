// macOS and Windows mark a downloaded file, and ask before they run it. What comes out of a
// downloaded archive must carry its mark, or unpacking would be a way round that question.
import { byteString, type ByteString, fromBytes, toBytes } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { type DiskPath, fs } from './disk.js';
import { SYSTEM } from './platform.js';
import { whyNoSystemCalls } from './system-calls.js';
import { getXattr, listXattrs, setXattr } from './xattrs.js';

export const QUARANTINE = byteString('com.apple.quarantine');
const ZONE_STREAM = ':Zone.Identifier';
/** A disk without streams, such as FAT, takes the colon for a fault in the name. */
const NO_STREAM = new Set<string | undefined>(['ENOENT', 'EINVAL']);

/** Gives a file's mark, if it has one. It throws where that cannot be found out. */
export function downloadMarkOf(file: string): ByteString | undefined {
  if (SYSTEM.downloadMark === undefined) return undefined;
  if (SYSTEM.downloadMark === 'stream') return zoneOf(file);
  const hindrance = whyNoSystemCalls();
  if (hindrance !== undefined) throw new Error(hindrance);
  const real = fs.realpathSync.native(file, 'buffer');
  return listXattrs(real).includes(QUARANTINE) ? getXattr(real, QUARANTINE) : undefined;
}

/** On Windows this changes the file's time. */
export function setDownloadMark(path: DiskPath, mark: ByteString): void {
  if (SYSTEM.downloadMark === 'xattr') setXattr(path, QUARANTINE, mark);
  else fs.writeFileSync(path.toString() + ZONE_STREAM, toBytes(mark));
}

function zoneOf(file: string): ByteString | undefined {
  try {
    return fromBytes(fs.readFileSync(file + ZONE_STREAM));
  } catch (error) {
    if (NO_STREAM.has(systemCode(error))) return undefined;
    throw error;
  }
}
